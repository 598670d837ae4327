/* A V4L2 camera for LD_PRELOAD, so that tests run OpenCV's real capture code.
 *
 * $FAKE_CAMERAS is a folder. For /dev/videoN it holds videoN/name, two frames videoN/0.jpg and 1.jpg, and
 * videoN/state, whose first letter is: (w)orking, (b)usy, (d)enied, (u)nplugged, (h)anging or (f)rozen.
 * The format that was last asked for is written to videoN/format.
 */
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/videodev2.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))
#define FAIL(code) return errno = code, -1
#define SYSFS "/sys/class/video4linux/"
enum { BUFFER = 1 << 20, MAX_BUFFERS = 8, MAX_FILES = 1024 };

static struct camera {
    int open, number, count, frames;
    struct v4l2_pix_format format;
} cameras[MAX_FILES];

static FILE *file_of(int number, const char *name, const char *mode) {
    char path[4096];
    snprintf(path, sizeof path, "%s/video%d/%s", getenv("FAKE_CAMERAS"), number, name);
    return fopen(path, mode);
}

static int state_of(int number) {
    FILE *file = file_of(number, "state", "r");
    if (!file) return 'u';
    int state = fgetc(file);
    fclose(file);
    return state;
}

static const char *redirected(const char *path, char *room) {
    if (strncmp(path, SYSFS, strlen(SYSFS))) return path;
    snprintf(room, 4096, "%s/%s", getenv("FAKE_CAMERAS"), path + strlen(SYSFS));
    return room;
}

DIR *opendir(const char *path) { return REAL(opendir)(strcmp(path, "/dev") ? path : getenv("FAKE_CAMERAS")); }

int stat64(const char *path, struct stat64 *status) {
    char room[4096];
    return REAL(stat64)(redirected(path, room), status);
}

int open(const char *path, int flags, ...) {
    va_list more;
    va_start(more, flags);
    int mode = va_arg(more, int), number;
    va_end(more);
    char room[4096];
    if (sscanf(path, "/dev/video%d", &number) != 1) return REAL(open)(redirected(path, room), flags, mode);
    if (state_of(number) == 'u') FAIL(ENOENT);
    if (state_of(number) == 'd') FAIL(EACCES);
    int fd = memfd_create("camera", 0); /* so that mmap and select just work */
    if (ftruncate(fd, BUFFER * MAX_BUFFERS)) return -1;
    cameras[fd] = (struct camera){1, number, .format = {640, 480, V4L2_PIX_FMT_MJPEG, .sizeimage = BUFFER}};
    return fd;
}
int open64(const char *, int, ...) __attribute__((alias("open")));

int close(int fd) {
    if (fd >= 0 && fd < MAX_FILES) cameras[fd].open = 0;
    return REAL(close)(fd);
}

static int next_frame(int fd, struct camera *camera, struct v4l2_buffer *buffer) {
    do usleep(33000);
    while (state_of(camera->number) == 'h');
    static __thread char data[BUFFER];
    int second = state_of(camera->number) != 'f' && camera->frames % 2;
    FILE *file = file_of(camera->number, second ? "1.jpg" : "0.jpg", "rb");
    buffer->bytesused = fread(data, 1, BUFFER, file);
    fclose(file);
    buffer->index = camera->frames++ % camera->count;
    buffer->length = BUFFER;
    return pwrite(fd, data, buffer->bytesused, buffer->index * BUFFER) < 0 ? -1 : 0;
}

int ioctl(int fd, unsigned long request, void *argument) {
    if (fd < 0 || fd >= MAX_FILES || !cameras[fd].open) return REAL(ioctl)(fd, request, argument);
    struct camera *camera = &cameras[fd];
    struct v4l2_pix_format *format = &((struct v4l2_format *)argument)->fmt.pix;
    struct v4l2_capability *capability = argument;
    struct v4l2_buffer *buffer = argument;
    int state = state_of(camera->number);
    if (state == 'u') FAIL(ENODEV);
    switch ((unsigned)request) {
    case VIDIOC_QUERYCAP:
        capability->capabilities = capability->device_caps = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_STREAMING;
        return 0;
    case VIDIOC_S_FMT: {
        if (state == 'b') FAIL(EBUSY);
        FILE *file = file_of(camera->number, "format", "w");
        fprintf(file, "%.4s %ux%u", (char *)&format->pixelformat, format->width, format->height);
        fclose(file);
        camera->format.width = format->width;
        camera->format.height = format->height;
    } /* falls through */
    case VIDIOC_G_FMT:
        *format = camera->format;
        return 0;
    case VIDIOC_G_PARM:
        ((struct v4l2_streamparm *)argument)->parm.capture.timeperframe = (struct v4l2_fract){1, 30};
        return 0;
    case VIDIOC_REQBUFS:
        camera->count = ((struct v4l2_requestbuffers *)argument)->count;
        camera->frames = 0;
        return 0;
    case VIDIOC_QUERYBUF:
        buffer->length = BUFFER;
        buffer->m.offset = buffer->index * BUFFER;
        return 0;
    case VIDIOC_DQBUF:
        return next_frame(fd, camera, buffer);
    case VIDIOC_S_PARM: case VIDIOC_QBUF: case VIDIOC_STREAMON: case VIDIOC_STREAMOFF:
        return 0;
    default:
        FAIL(EINVAL);
    }
}
