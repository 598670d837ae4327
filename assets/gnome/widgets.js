// The words that the overlay shows, and the picking of a region.

import Clutter from "gi://Clutter";
import Shell from "gi://Shell";
import St from "gi://St";
import * as Main from "resource:///org/gnome/shell/ui/main.js";

import { seat } from "./versions.js";

const { global } = globalThis;

const PLATE = "color: white; background-color: rgba(16, 16, 16, 0.94); padding: 5px 9px; border-radius: 5px;";
const BAND = "border: 2px solid white; outline: 2px solid black;"; // it shows on anything
const GAP = 18;
const ENTER = [Clutter.KEY_Return, Clutter.KEY_KP_Enter];
const ARROWS = new Map([
  [Clutter.KEY_Left, [-1, 0]],
  [Clutter.KEY_Right, [1, 0]],
  [Clutter.KEY_Up, [0, -1]],
  [Clutter.KEY_Down, [0, 1]],
]);
const STEP = 10, FINE_STEP = 1; // of the pointer for an arrow key, without and with Shift

/** White words on a dark plate. It lies outside the effect, and so is never recolored. */
export class Badge {
  constructor(name) {
    this._label = new St.Label({ name, style: PLATE, visible: false });
    global.stage.add_child(this._label);
  }

  /** Below and right of a point, as far as that point's monitor has room. */
  showBeside(text, x, y) {
    const gap = GAP * St.ThemeContext.get_for_stage(global.stage).scale_factor, monitor = pointedMonitor();
    const [width, height] = this._show(text);
    this._label.set_position(
      Math.min(x + gap, monitor.x + monitor.width - width),
      Math.min(y + gap, monitor.y + monitor.height - height),
    );
  }

  showAtTop(text) {
    const monitor = pointedMonitor(), [width, height] = this._show(text);
    this._label.set_position(monitor.x + Math.round((monitor.width - width) / 2), monitor.y + 2 * height);
  }

  hide() {
    this._label.hide();
  }

  /** Unlike hiding, this makes the shell redraw nothing. */
  leftOut(paint) {
    this._label.set_opacity_override(0);
    try {
      paint();
    } finally {
      this._label.set_opacity_override(-1);
    }
  }

  destroy() {
    this._label.destroy();
  }

  _show(text) {
    this._label.set({ text, visible: true });
    return this._label.get_preferred_size().slice(2).map(Math.ceil);
  }
}

/** Lets the user drag out a rectangle. The shell's own SelectArea takes no Enter, and cannot be called off. */
export class Picker {
  /** `done` gets the rectangle, or null. With a smallest side of 0, a click picks a point. */
  constructor(smallestSide, done) {
    [this._smallestSide, this._done, this._corner] = [smallestSide, done, null];
    this._sheet = new St.Widget({ reactive: true, width: global.stage.width, height: global.stage.height });
    this._band = new St.Widget({ style: BAND, visible: false });
    this._sheet.add_child(this._band);
    global.stage.add_child(this._sheet);
    for (const name of ["key-press", "button-press", "motion", "button-release"]) {
      this._sheet.connect(`${name}-event`, (_sheet, event) => this._handle(event) ?? Clutter.EVENT_STOP);
    }
    this._grab = Main.pushModal(this._sheet, { actionMode: Shell.ActionMode.POPUP });
  }

  finish(picked = null) {
    Main.popModal(this._grab);
    this._sheet.destroy();
    this._done(picked);
  }

  _handle(event) {
    const type = event.type();
    if (type === Clutter.EventType.KEY_PRESS) return this._press(event);
    const [x, y] = event.get_coords().map(Math.floor), [left, top] = this._corner ?? [x, y];
    const [width, height] = [Math.abs(x - left), Math.abs(y - top)];
    const dragged = { x: Math.min(x, left), y: Math.min(y, top), width, height };
    if (type === Clutter.EventType.BUTTON_PRESS) {
      if (event.get_button() === Clutter.BUTTON_SECONDARY) this.finish();
      else this._corner = [x, y];
    } else if (type === Clutter.EventType.MOTION) {
      this._band.set({ ...dragged, visible: Boolean(this._corner && this._smallestSide) });
    } else if (type === Clutter.EventType.BUTTON_RELEASE) {
      if (this._corner && Math.min(width, height) >= this._smallestSide) this.finish(dragged);
      else this._corner = null;
    }
  }

  _press(event) {
    const key = event.get_key_symbol(), [x, y] = global.get_pointer();
    if (key === Clutter.KEY_Escape) this.finish();
    else if (ENTER.includes(key)) this.finish(this._smallestSide ? pointedMonitor() : { x, y, width: 0, height: 0 });
    else if (key === Clutter.KEY_a && this._smallestSide) this.finish(wholeScreen());
    else if (ARROWS.has(key)) {
      const [across, down] = ARROWS.get(key), step = event.has_shift_modifier() ? FINE_STEP : STEP;
      seat().warp_pointer(x + across * step, y + down * step);
    }
  }
}

const wholeScreen = () => ({ x: 0, y: 0, width: global.stage.width, height: global.stage.height });

function pointedMonitor() {
  return global.display.get_monitor_geometry(global.display.get_current_monitor());
}
