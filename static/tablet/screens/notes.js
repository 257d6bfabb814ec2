// Photos, the note and the signature.

import { newId } from "../store/db.js";
import { changed } from "../store/state.js";
import { edit, fileOf, visitTo } from "../store/visits.js";
import { tell } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { partFrame } from "../ui/frame.js";
import { button } from "../ui/parts.js";
import { show, view } from "../ui/route.js";
import { MOST_PHOTOS, SIGNATURE_BOX, photoFile, strokePath } from "../visit/pictures.js";
import { MAX_NOTE_LENGTH } from "../visit/records.js";

export function notesScreen(ring) {
  const visit = visitTo(ring);
  const { photos, note } = visit.data;
  const adding = view("adding");
  const onchange = async ({ target }) => {
    const files = [...target.files];
    target.value = "";
    show(adding, { isBusy: true });
    for (const file of files) await addPhoto(ring, file);
    show(adding, { isBusy: false });
  };
  const oninput = ({ target }) => edit(ring, (draft) => (draft.note = target.value));
  const picker = (label, more) =>
    h(
      "label.button.large.picker",
      label,
      h("input", { type: "file", accept: "image/*,.heic,.heif", onchange, ...more }),
    );
  return partFrame(ring, {
    title: "Photos and note",
    ...(adding.isBusy && { footer: h("p", { role: "status" }, "Storing the photo…") }),
    content: [
      h("div.row", picker("Take a photo", { capture: "environment" }), picker("Choose photos", { multiple: true })),
      h(
        "ul.photos",
        photos.map((id, index) => photo(ring, id, index + 1, visit.saved?.photos.includes(id))),
      ),
      h("label.field", "Note", h("textarea", { rows: 6, maxlength: MAX_NOTE_LENGTH, value: note, oninput })),
    ],
  });
}

export function signatureScreen(ring) {
  const visit = visitTo(ring);
  const isFixed = Boolean(visit.ids.signature);
  const pen = view("pen", { stroke: null });
  const { width, height } = SIGNATURE_BOX;
  const pointOf = ({ currentTarget, clientX, clientY }) => {
    const box = currentTarget.getBoundingClientRect();
    return [((clientX - box.left) / box.width) * width, ((clientY - box.top) / box.height) * height].map(Math.round);
  };
  const lift = ({ pointerId }) => {
    const { stroke } = pen;
    if (!stroke || pointerId !== pen.pointerId) return;
    pen.stroke = null;
    edit(ring, (draft) => draft.signature.push(stroke));
  };
  const drawing = !isFixed && {
    onpointerdown: (event) => {
      event.currentTarget.setPointerCapture(event.pointerId);
      show(pen, { stroke: [pointOf(event)], pointerId: event.pointerId });
    },
    onpointermove: (event) =>
      pen.stroke && event.pointerId === pen.pointerId && changed(pen.stroke.push(pointOf(event))),
    onpointerup: lift,
    onpointercancel: lift,
  };
  const strokes = [...visit.data.signature, ...(pen.stroke ? [pen.stroke] : [])];
  const box = { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "Signature pad", ...drawing };
  return partFrame(ring, {
    title: "Signature",
    content: [
      h("p.lead", isFixed ? "This visit has been signed." : `Sign for this visit, ${visit.author.name}.`),
      h("svg.signature", box, h("path", { d: strokePath(strokes) })),
      !isFixed && button("Clear", () => edit(ring, (draft) => (draft.signature = []))),
    ],
  });
}

/** The file and its place in the draft are written together, or not at all. */
async function addPhoto(ring, file) {
  try {
    if (visitTo(ring).data.photos.length >= MOST_PHOTOS)
      throw new Error(`A visit holds at most ${MOST_PHOTOS} photos.`);
    const stored = { id: newId(), ...(await photoFile(file)) };
    await edit(
      ring,
      (draft) => draft.photos.push(stored.id),
      ({ files }) => files.put(stored),
    );
  } catch (error) {
    await tell("The photo was not added", `${error.message} The rest of the visit is kept.`);
  }
}

function photo(ring, id, number, isQueued) {
  const preview = view(id);
  if (!preview.isAsked) {
    preview.isAsked = true;
    fileOf(id).then((file) => show(preview, { src: file?.thumbnail }));
  }
  const remove = () =>
    edit(
      ring,
      (draft) => (draft.photos = draft.photos.filter((each) => each !== id)),
      ({ files }) => files.delete(id),
    );
  return h(
    "li.card.stack",
    preview.src ? h("img", { src: preview.src, alt: `Photo ${number}` }) : h("p", `Photo ${number}, no preview`),
    !isQueued && button("Remove", remove, "", { "aria-label": `Remove photo ${number}` }),
  );
}
