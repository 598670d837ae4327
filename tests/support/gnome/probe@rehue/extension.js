// Runs each line that a test sends as the body of an async function. It keeps off the bus, which is under test.

import Clutter from "gi://Clutter";
import Gio from "gi://Gio";
import GLib from "gi://GLib";
import Shell from "gi://Shell";
import * as Main from "resource:///org/gnome/shell/ui/main.js";

const { global } = globalThis;

const AsyncFunction = (async () => {}).constructor;

let isInhibited = false;

function showPointer(shown) {
  const tracker = global.backend.get_cursor_tracker();
  if (tracker.set_pointer_visible) tracker.set_pointer_visible(shown); // until GNOME 49
  else if (shown === isInhibited) tracker[shown ? "uninhibit_cursor_visibility" : "inhibit_cursor_visibility"]();
  isInhibited = !shown;
}

/** Saves what a monitor shows. A screenshot would paint anew, and so hide what a partial redraw got wrong. */
async function photograph(monitor, path) {
  showPointer(false);
  await new Promise((resolve) => GLib.idle_add(GLib.PRIORITY_LOW, resolve));
  const left = (view) => view.layout.x;
  const view = global.stage.peek_stage_views().sort((one, other) => left(one) - left(other))[monitor];
  const file = Gio.File.new_for_path(path).replace(null, false, 0, null);
  await Shell.Screenshot.composite_to_stream(
    view.get_framebuffer().get_texture(),
    0,
    0,
    -1,
    -1,
    1,
    null,
    0,
    0,
    1,
    file,
  );
  file.close(null);
}

export default class Probe {
  enable() {
    if (this._service) return;
    const seat = global.stage.context.get_backend().get_default_seat();
    const mouse = seat.create_virtual_device(Clutter.InputDeviceType.POINTER_DEVICE);
    const keyboard = seat.create_virtual_device(Clutter.InputDeviceType.KEYBOARD_DEVICE);
    const windows = () => global.get_window_actors().map((actor) => actor.meta_window);
    const scope = {
      Clutter,
      Gio,
      GLib,
      Main,
      keyboard,
      mouse,
      photograph,
      showPointer,
      windows,
      now: GLib.get_monotonic_time,
    };
    const address = Gio.UnixSocketAddress.new(`${GLib.get_user_runtime_dir()}/probe`);
    this._service = new Gio.SocketService();
    this._service.add_address(address, Gio.SocketType.STREAM, Gio.SocketProtocol.DEFAULT, null);
    this._service.connect("incoming", (_service, test) => {
      const [line] = new Gio.DataInputStream({ base_stream: test.input_stream }).read_line_utf8(null);
      const run = async () => await new AsyncFunction(...Object.keys(scope), JSON.parse(line))(...Object.values(scope));
      run().then((value) => ({ value }), (error) => ({ error: `${error}` })).then((answer) => {
        test.output_stream.write_all(JSON.stringify(answer), null);
        test.close(null);
      });
      return true;
    });
  }

  // The shell turns extensions off and on to reorder them, and no test should notice.
  disable() {}
}
