// Addresses: #/ring/<id>/<part>. Printed labels hold #/ring/<id>, so that one must never change.

import { changed } from "../store/state.js";

export const ringPath = (ring, part) => `#/ring/${ring.id}${part ? `/${part}` : ""}`;

export function route() {
  const [, screen = "", id = "", part = ""] = location.hash.split("/");
  return { screen, id: id.toLowerCase(), part };
}

export function go(path) {
  location.hash = path;
  changed();
}

let views = {};

/** A screen's own passing state, such as the chosen point. It ends with the screen. */
export function view(name, initial = {}) {
  return (views[name] ??= initial);
}

export function forgetViews() {
  views = {};
}

export function show(target, changes) {
  Object.assign(target, changes);
  changed();
}
