// Reads the original screen, pixel for pixel, and only where it has changed.

import Cogl from "gi://Cogl";
import Gio from "gi://Gio";
import GLib from "gi://GLib";
import Shell from "gi://Shell";
import * as Main from "resource:///org/gnome/shell/ui/main.js";

import { newTexture, paintStage } from "./versions.js";

const { global } = globalThis;

export function scaleOf(region) {
  const [onScreen, , , scale] = global.stage.get_capture_final_size(region);
  return onScreen ? Math.ceil(scale) : 1;
}

export class Sampler {
  /** `unaltered(paint)` calls `paint` with nothing of Rehue's on the screen. */
  constructor(unaltered) {
    this._unaltered = unaltered;
    this._texture = this._region = null;
    this._damage = this._deliver = null;
    this._idle = 0;
  }

  /** Calls `deliver` once, with the changed part of the region, as soon as there is one. A new region is all changed. */
  watch(region, deliver) {
    if (!this._region?.equal(region)) this._region = this._damage = region;
    this._deliver = deliver;
    this._schedule();
  }

  damage(rectangle) {
    if (!this._region) return;
    const [touches, part] = this._region.intersect(rectangle ?? this._region);
    if (!touches) return;
    this._damage = this._damage?.union(part) ?? part;
    this._schedule();
  }

  /** A PNG, which is the only way that the shell gives a script pixels. Null while the screen is locked. */
  async read(rectangle, scale) {
    if (Main.sessionMode.isLocked) return null;
    const [width, height] = [rectangle.width * scale, rectangle.height * scale];
    this._makeRoom(width, height);
    this._unaltered(() => paintStage(this._framebuffer, rectangle, scale));
    const png = Gio.MemoryOutputStream.new_resizable();
    await Shell.Screenshot.composite_to_stream(this._texture, 0, 0, width, height, 1, null, 0, 0, 1, png);
    png.close(null);
    return png.steal_as_bytes().toArray();
  }

  dropTexture() {
    this._texture = this._framebuffer = null;
  }

  close() {
    if (this._idle) GLib.source_remove(this._idle);
    this._deliver = null;
    this.dropTexture();
  }

  // Damage is heard of in the middle of a paint, where no other may start.
  _schedule() {
    if (this._idle || !this._deliver || !this._damage) return;
    this._idle = GLib.idle_add(GLib.PRIORITY_DEFAULT, () => {
      this._idle = 0;
      if (!Main.sessionMode.isLocked) {
        const [deliver, part] = [this._deliver, this._damage];
        this._deliver = this._damage = null;
        deliver(part);
      }
      return GLib.SOURCE_REMOVE;
    });
  }

  _makeRoom(width, height) {
    const [hasWidth, hasHeight] = [this._texture?.get_width() ?? 0, this._texture?.get_height() ?? 0];
    if (width <= hasWidth && height <= hasHeight) return;
    this._texture = newTexture(Math.max(width, hasWidth), Math.max(height, hasHeight));
    this._framebuffer = Cogl.Offscreen.new_with_texture(this._texture);
  }
}
