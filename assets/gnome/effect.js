// Draws all that the shell shows into a texture, and from there a region of it through Rehue's shader.

import Clutter from "gi://Clutter";
import Cogl from "gi://Cogl";
import GLib from "gi://GLib";
import GObject from "gi://GObject";
import Mtk from "gi://Mtk";

import { SHADER } from "./installed.js";
import { allowScanout, coglContext, FRAGMENT_HOOK, newTexture } from "./versions.js";

const MARGIN = 2; // Clutter's, at the left and top of an effect's texture
const SAME_FRAME_MICROSECONDS = 100_000;
const TABLE_LAYER = 1;

export const UNIFORMS = new Set([...SHADER.matchAll(/^uniform float (\w+);/gm)].map((match) => match[1]));

let snippet; // Cogl keeps a program for each one, so there is only ever one

export const Recoloring = GObject.registerClass(
  class RehueRecoloring extends Clutter.OffscreenEffect {
    /**
     * `onDamage` hears of each rectangle in which the original may have changed; null is the whole screen.
     * `onPainted` hears of each recolored frame, with the error if that failed.
     */
    constructor(onDamage, onPainted) {
      super();
      this._onDamage = onDamage;
      this._onPainted = onPainted;
      this._dirtyAt = 0;
      this._region = this._table = this._tableBytes = null;
      this._parts = [];
      this._bypassed = false;
      this._pipeline = Cogl.Pipeline.new(coglContext());
      this._pipeline.set_layer_filters(TABLE_LAYER, Cogl.PipelineFilter.NEAREST, Cogl.PipelineFilter.NEAREST);
      snippet ??= Cogl.Snippet.new(FRAGMENT_HOOK, SHADER, "cogl_color_out = screen_at(cogl_tex_coord0_in.st);");
      this._pipeline.add_snippet(snippet);
    }

    get hasTable() {
      return this._table !== null;
    }

    setTable(nodes, rgba) {
      // In place, since the garbage collector cannot see what a texture weighs.
      if (this._table?.get_height() === nodes) this._table.set_data(Cogl.PixelFormat.RGBA_8888_PRE, 0, rgba, 0);
      else this._pipeline.set_layer_texture(TABLE_LAYER, this._table = newTexture(nodes * nodes, nodes, rgba));
      this._tableBytes = [nodes, rgba];
      this._set({ table_nodes: nodes });
      if (this._region) this.queue_repaint();
    }

    /** NVIDIA's driver drops what textures hold when the computer sleeps. */
    restoreTable() {
      this._table = null;
      if (this._tableBytes) this.setTable(...this._tableBytes);
    }

    /** It recolors these parts of the region. A region of null leaves the screen as it is. */
    show(region, parts = [], uniforms = {}) {
      if (!region && !this._region) return;
      if (!region !== !this._region) allowScanout(!region);
      if (!this._region) this._onDamage(null); // a window that was scanned out has changed unseen
      [this._region, this._parts] = [region, parts];
      this._set(uniforms);
      this.queue_repaint();
    }

    /** What `paint` paints is the original. */
    bypassed(paint) {
      this._bypassed = true;
      try {
        paint();
      } finally {
        this._bypassed = false;
      }
    }

    vfunc_paint(node, context, flags) {
      // A new table leaves the actor clean. So does the first monitor's paint, before the second one's.
      const now = GLib.get_monotonic_time(), dirty = Clutter.EffectPaintFlags.ACTOR_DIRTY;
      if (flags & dirty) this._dirtyAt = now;
      if (!this._bypassed && now - this._dirtyAt < SAME_FRAME_MICROSECONDS) {
        this._onDamage(damageOf(context, this.actor.width, this.actor.height));
      }
      // The texture cannot be reused: it holds only what the last frame redrew.
      if (this._region && !this._bypassed) super.vfunc_paint(node, context, flags | dirty);
      else node.add_child(new Clutter.ActorNode(this.actor, -1));
    }

    vfunc_paint_target(node, context) {
      super.vfunc_paint_target(node, context); // if a driver rejects the shader, this is what stays
      try {
        node.add_child(this._recolored());
        this._onPainted();
      } catch (error) {
        this._onPainted(error);
      }
    }

    _recolored() {
      // In GNOME 45, `get_texture` returns a bare handle, which a script gets as null.
      const texture = this.get_pipeline().get_layer_texture(0);
      const [width, height] = [texture.get_width(), texture.get_height()];
      const scale = Math.ceil(this.actor.get_resource_scale());
      const edgesOf = ({ x, y, width, height }) => [x, y, x + width, y + height].map((each) => (each + MARGIN) * scale);
      const [left, top] = edgesOf(this._region);
      this._pipeline.set_layer_texture(0, texture);
      this._set({ screen_size_0: width, screen_size_1: height, region_corner_0: left, region_corner_1: top });
      const recolored = new Clutter.PipelineNode(this._pipeline);
      for (const [x1, y1, x2, y2] of this._parts.map(edgesOf)) {
        const box = new Clutter.ActorBox({ x1, y1, x2, y2 });
        recolored.add_texture_rectangle(box, x1 / width, y1 / height, x2 / width, y2 / height);
      }
      return recolored;
    }

    _set(uniforms) {
      for (const [name, value] of Object.entries(uniforms)) {
        this._pipeline.set_uniform_1f(this._pipeline.get_uniform_location(name), value);
      }
    }
  },
);

/** The box around what is being redrawn. It is found by halving, since `get_extents` crashes a script's shell. */
function damageOf(context, width, height) {
  const clip = context.get_redraw_clip?.();
  if (!clip?.contains_rectangle) return null;
  const isClear = (box) =>
    clip.contains_rectangle(new Mtk.Rectangle({ width, height, ...box })) === Mtk.RegionOverlap.OUT;
  const [left, top] = [widest(width, (n) => isClear({ width: n })), widest(height, (n) => isClear({ height: n }))];
  const right = width - widest(width, (n) => isClear({ x: width - n }));
  const bottom = height - widest(height, (n) => isClear({ y: height - n }));
  return new Mtk.Rectangle({ x: left, y: top, width: Math.max(right - left, 0), height: Math.max(bottom - top, 0) });
}

/** The greatest margin, up to `most`, that is clear. */
function widest(most, isClear) {
  let least = 0;
  while (least < most) {
    const middle = Math.ceil((least + most) / 2);
    if (isClear(middle)) least = middle;
    else most = middle - 1;
  }
  return least;
}
