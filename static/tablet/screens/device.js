// This tablet: who uses it, which sites it keeps, and what it can do without a network.

import { unsent } from "../store/outbox.js";
import { state, updateDevice } from "../store/state.js";
import { urls } from "../sync/api.js";
import { MOST_RINGS, keptSites } from "../sync/fleet.js";
import { signIn, signOut, sync } from "../sync/sync.js";
import { confirm, tell } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { frame } from "../ui/frame.js";
import { badge, button, count, link, notice, toggle, toggled } from "../ui/parts.js";
import { go } from "../ui/route.js";

const PLAIN_HTTP =
  "This address is not HTTPS. Recording and the queue work, but the app cannot be installed or opened without " +
  "a network, so keep this page open. The browser may also clear its storage when space runs low.";

export const limitsNotice = () => !isSecureContext && notice("warning", PLAIN_HTTP);

export function signInScreen() {
  const waiting = unsent().length;
  return frame({
    title: "Slewlog",
    content: [
      h("p.lead", "Sign in once, with a network. After that the tablet works without one."),
      waiting > 0 &&
        notice(
          "info",
          `The queue holds ${count(waiting, "item")}. Each keeps its author, and is sent after the next sign-in.`,
        ),
      state.link === "offline" && notice("warning", "There is no network, so nobody can sign in now."),
      limitsNotice(),
      button("Sign in", signIn, "primary.large", { disabled: ["offline", "checking"].includes(state.link) }),
    ],
  });
}

export function deviceScreen() {
  const { user, sites } = state.device;
  const kept = keptSites().map((site) => site.id);
  const ability = (isMet, yes, no) =>
    h("li", badge(isMet ? "ok" : "plan", isMet ? "yes" : "no"), ` ${isMet ? yes : no}`);
  const site = ({ id, name, rings }) =>
    toggle(`${name} (${count(rings, "ring")})`, kept.includes(id), () => keepSites(toggled(kept, id)));
  return frame({
    title: "This tablet",
    subtitle: user.email,
    back: "#/",
    content: [
      limitsNotice(),
      h(
        "ul.card.items",
        ability(state.isOfflineReady, "The app opens without a network.", "The app needs a network to open."),
        ability(
          state.isPersistent,
          "The browser has promised to keep its storage.",
          "The browser may clear its storage. Add the app to the home screen, and send the queue soon.",
        ),
      ),
      h("h2", "Sites kept on this tablet"),
      sites.map(site),
      h("div.row", link("Office pages", urls.office), button("Sign out", leave)),
    ],
  });
}

async function keepSites(chosen) {
  const sites = state.device.sites.filter((site) => chosen.includes(site.id));
  const rings = sites.reduce((sum, site) => sum + site.rings, 0);
  if (sites.length > 1 && rings > MOST_RINGS)
    return tell("Too many rings", `A tablet keeps up to ${MOST_RINGS} rings, or one site. Untick a site first.`);
  await updateDevice({ chosen });
  sync({ thorough: true });
}

async function leave() {
  const lines = [
    "Drafts and the queue stay on this tablet, in your name.",
    "Nobody can record here until someone signs in again, which needs a network.",
  ];
  if (!(await confirm("Sign out?", lines, "Sign out"))) return;
  go("#/");
  await signOut();
}
