// What Rehue may send. Nothing else gets past `checked`.

import Mtk from "gi://Mtk";

import { UNIFORMS } from "./effect.js";

const { global } = globalThis;

const MAX_NODES = 86, FARTHEST = 32768, LONGEST_WORDS = 200, MAX_PARTS = 256;

function ensure(condition) {
  if (!condition) throw new Error("is not allowed");
}

const whole = (least, most) => (value) => {
  ensure(Number.isInteger(value) && least <= value && value <= most);
  return value;
};
const place = whole(-FARTHEST, FARTHEST);

function words(value) {
  ensure(typeof value === "string" && value.length <= LONGEST_WORDS);
  return value;
}

/** It is cut down to the screen, which may have shrunk while the message traveled. Null if nothing is left. */
function region(value) {
  ensure(Array.isArray(value) && value.length === 4);
  const [x, y] = value.slice(0, 2).map(place), [width, height] = value.slice(2).map(whole(1, FARTHEST));
  const screen = new Mtk.Rectangle({ width: global.stage.width, height: global.stage.height });
  const [touches, part] = screen.intersect(new Mtk.Rectangle({ x, y, width, height }));
  return touches ? part : null;
}

function parts(value) {
  ensure(Array.isArray(value) && value.length <= MAX_PARTS);
  return value.map(region).filter(Boolean);
}

function uniforms(value) {
  ensure(value?.constructor === Object);
  ensure(Object.entries(value).every(([name, number]) => UNIFORMS.has(name) && Number.isFinite(number)));
  return value;
}

const FIELDS = new Map(Object.entries({
  table: { nodes: whole(2, MAX_NODES) },
  show: { region, parts, uniforms },
  hide: {},
  beat: {},
  label: { text: words, x: place, y: place },
  announce: { text: words },
  watch: { region },
  peek: { region },
  bind: { accelerator: words },
  unbind: {},
  pick: { prompt: words, side: whole(0, FARTHEST) },
}));

/** The message, with its fields in the form that the shell takes. Throws if it is malformed. */
export function checked(message) {
  const { kind, data } = message;
  if (!FIELDS.has(kind)) throw new Error("its kind is unknown");
  const result = { kind, data };
  for (const [name, check] of Object.entries(FIELDS.get(kind))) {
    try {
      result[name] = check(message[name]);
    } catch (error) {
      throw new Error(`${kind}.${name} ${error.message}`);
    }
  }
  if (data.length !== (kind === "table" ? 4 * result.nodes ** 3 : 0)) throw new Error(`${kind} has the wrong length`);
  return result;
}
