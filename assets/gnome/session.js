// One run of the overlay: does what Rehue asks, and undoes all of it when Rehue goes, stalls or sends a malformed message.

import GLib from "gi://GLib";
import * as Main from "resource:///org/gnome/shell/ui/main.js";

import { Channel } from "./channel.js";
import { Recoloring } from "./effect.js";
import { Keys } from "./keys.js";
import { checked } from "./messages.js";
import { Sampler, scaleOf } from "./sampler.js";
import { cursorTracker } from "./versions.js";
import { Badge, Picker } from "./widgets.js";

const { global } = globalThis;

const STALL_MS = 1300, POINTER_MS = 25, ANNOUNCEMENT_MS = 3000;

const listOf = ({ x, y, width, height }) => [x, y, width, height];

export class Session {
  constructor(connection, onClose) {
    this._channel = new Channel(connection);
    this._onClose = onClose;
    this._look = this._label = this._picker = null;
    this._timers = new Map();
    this._state = "idle";
    [this._badge, this._announcement] = [new Badge("rehue-badge"), new Badge("rehue-announcement")];
    this._sampler = new Sampler((paint) =>
      this._badge.leftOut(() => this._announcement.leftOut(() => this._effect.bypassed(paint)))
    );
    this._effect = new Recoloring(
      (rectangle) => this._sampler.damage(rectangle),
      (error) => this._tellState(error ? "failed" : "painting", error?.message),
    );
    this._keys = new Keys((accelerator) => {
      this._tellPointer();
      this._channel.send({ kind: "key", accelerator });
    });
    // Or the effect's texture would grow with each window that reaches over the screen's edge.
    this._wasClipped = Main.uiGroup.clip_to_allocation;
    Main.uiGroup.clip_to_allocation = true;
    Main.uiGroup.add_effect_with_name("rehue", this._effect);
    this._signals = [
      [Main.layoutManager, "monitors-changed", () => this._tellMonitors()],
      [Main.sessionMode, "updated", () => this._followLock()],
      [global.display, "gl-video-memory-purged", () => this._restoreTextures()],
      [cursorTracker(), "position-invalidated", () => this._followPointer()],
    ].map(([source, name, handler]) => [source, source.connect(name, handler)]);
    this._tellPointer();
    this._tellMonitors();
    this._listen();
  }

  close() {
    if (this._closed) return;
    this._closed = true;
    this._picker?.finish();
    this._effect.show(null);
    Main.uiGroup.remove_effect(this._effect);
    Main.uiGroup.clip_to_allocation = this._wasClipped;
    for (const [source, handler] of this._signals) source.disconnect(handler);
    for (const timer of this._timers.values()) GLib.source_remove(timer);
    for (const part of [this._keys, this._sampler, this._channel]) part.close();
    for (const badge of [this._badge, this._announcement]) badge.destroy();
    this._onClose();
  }

  async _listen() {
    try {
      for (let message; (message = await this._channel.receive()) && !this._closed;) {
        await this._handle(checked(message));
      }
      this.close();
    } catch (error) {
      this._refuse(error);
    }
  }

  _refuse(error) {
    if (this._closed) return;
    this._channel.send({ kind: "refused", text: error.message });
    this._after("refusal", POINTER_MS, () => this.close());
  }

  async _handle(message) {
    const { kind, region } = message;
    switch (kind) {
      case "table":
        return this._effect.setTable(message.nodes, message.data);
      case "show":
        if (!this._effect.hasTable) throw new Error("show came before any table");
        this._look = message;
        return this._beat(true);
      case "beat":
        return this._beat(!this._timers.has("stall"));
      case "hide":
        this._look = null;
        return this._draw();
      case "label":
        this._label = message;
        return this._drawLabel();
      case "announce":
        return this._announce(message.text);
      case "watch":
        return this._watch(region);
      case "peek":
        return await this._sendPixels("peek", region, region);
      case "bind":
        return this._channel.send({ kind, bound: this._keys.bind(message.accelerator) });
      case "unbind":
        return this._keys.unbindAll();
      case "pick":
        return this._pick(message);
    }
  }

  _beat(redraw) {
    this._after("stall", STALL_MS, () => this._draw());
    if (redraw) this._draw();
  }

  get _showing() {
    return this._look && this._timers.has("stall") && !Main.sessionMode.isLocked;
  }

  _draw() {
    if (this._showing) {
      this._effect.show(this._look.region, this._look.parts, this._look.uniforms);
    } else {
      this._effect.show(null);
      this._tellState(Main.sessionMode.isLocked ? "locked" : "idle");
    }
    this._drawLabel();
  }

  _tellState(state, text) {
    if (state !== this._state) this._channel.send({ kind: "state", state, text });
    this._state = state;
  }

  _announce(text) {
    if (Main.sessionMode.isLocked) return;
    this._announcement.showAtTop(text);
    this._after("announcement", ANNOUNCEMENT_MS, () => this._announcement.hide());
  }

  _restoreTextures() {
    this._effect.restoreTable();
    this._sampler.dropTexture();
  }

  _drawLabel() {
    if (this._picker) return;
    if (this._showing && this._label?.text) this._badge.showBeside(this._label.text, this._label.x, this._label.y);
    else this._badge.hide();
  }

  _followLock() {
    if (Main.sessionMode.isLocked) this._picker?.finish();
    this._sampler.damage(null);
    this._draw();
  }

  _watch(region) {
    const deliver = (part) => this._sendPixels("sample", region, part).catch((error) => this._refuse(error));
    if (region) this._sampler.watch(region, deliver);
  }

  async _sendPixels(kind, region, part) {
    const start = GLib.get_monotonic_time(), scale = region && scaleOf(region);
    const png = region && await this._sampler.read(part, scale);
    const seconds = (GLib.get_monotonic_time() - start) / 1e6;
    if (png) this._channel.send({ kind, region: listOf(region), part: listOf(part), scale, seconds }, png);
    else this._channel.send({ kind });
  }

  _pick({ prompt, side }) {
    if (this._picker || Main.sessionMode.isLocked) return this._channel.send({ kind: "pick" });
    this._picker = new Picker(side, (picked) => {
      this._picker = null;
      this._badge.hide();
      this._channel.send({ kind: "pick", region: picked && listOf(picked) });
    });
    this._badge.showAtTop(prompt);
  }

  _tellMonitors() {
    const { monitors, primaryIndex } = Main.layoutManager;
    const ordered = [...monitors].sort((one, other) => (other.index === primaryIndex) - (one.index === primaryIndex));
    const described = ordered.map(({ index, geometry_scale: zoom }) => {
      const region = global.display.get_monitor_geometry(index);
      return { region: listOf(region), scale: scaleOf(region), zoom };
    });
    this._sampler.damage(null);
    this._channel.send({ kind: "monitors", monitors: described });
  }

  _followPointer() {
    if (this._timers.has("pointer") || !this._showing) return;
    // Nothing may pile up for a Rehue that does not read.
    this._after("pointer", POINTER_MS, () => this._channel.backlog ? this._followPointer() : this._tellPointer());
  }

  _tellPointer() {
    this._channel.send({ kind: "pointer", place: global.get_pointer().slice(0, 2) });
  }

  /** Starts the timer of this name anew. */
  _after(name, milliseconds, action) {
    if (this._timers.has(name)) GLib.source_remove(this._timers.get(name));
    const fire = () => {
      this._timers.delete(name);
      action();
      return GLib.SOURCE_REMOVE;
    };
    this._timers.set(name, GLib.timeout_add(GLib.PRIORITY_DEFAULT, milliseconds, fire));
  }
}
