// What differs between versions of GNOME Shell.

import Clutter from "gi://Clutter";
import Cogl from "gi://Cogl";
import Meta from "gi://Meta";
import Shell from "gi://Shell";
import St from "gi://St";

const { global } = globalThis;

export const FRAGMENT_HOOK = (Cogl.SnippetHook ?? Shell.SnippetHook).FRAGMENT;

const backend = () => global.stage.context?.get_backend() ?? Clutter.get_default_backend();
export const coglContext = () => backend().get_cogl_context();
export const seat = () => backend().get_default_seat();

export function cursorTracker() {
  return global.backend.get_cursor_tracker?.() ?? Meta.CursorTracker.get_for_display(global.display);
}

/** A window that is scanned out directly passes through no effect. Calls must come in pairs. */
export function allowScanout(allowed) {
  const verb = allowed ? "enable" : "disable";
  if (global.compositor?.[`${verb}_unredirect`]) global.compositor[`${verb}_unredirect`]();
  else Meta[`${verb}_unredirect_for_display`](global.display);
}

/** By way of St, since older shells give scripts no constructor. */
export function newTexture(width, height, rgba = new Uint8Array(4 * width * height)) {
  const content = St.ImageContent.new_with_preferred_size(width, height);
  const context = content.set_data.length > 5 ? [coglContext()] : [];
  content.set_data(...context, rgba, Cogl.PixelFormat.RGBA_8888_PRE, width, height, 4 * width);
  return content.get_texture();
}

export function paintStage(framebuffer, rectangle, scale) {
  const colorState = global.stage.paint_to_framebuffer.length > 4 ? [global.stage.get_color_state()] : [];
  const flags = Clutter.PaintFlag.NO_CURSORS | Clutter.PaintFlag.CLEAR;
  global.stage.paint_to_framebuffer(framebuffer, rectangle, scale, ...colorState, flags);
}
