// Photos and the signature as files. Bytes are stored, not Blobs, which Safari has been known to lose.

export const SIGNATURE_BOX = { width: 600, height: 240 };
export const MOST_PHOTOS = 20;

const PHOTO_SIDE_PX = 2000;
const THUMBNAIL_SIDE_PX = 240;
const MAX_UPLOAD_BYTES = 20 * 2 ** 20;

/** { type, bytes, thumbnail }. What this browser cannot read, HEIC for one, is left to the server. */
export async function photoFile(file) {
  const url = URL.createObjectURL(file);
  try {
    const image = Object.assign(new Image(), { src: url });
    await image.decode(); // upright, as the browser follows the EXIF orientation
    const blob = await new Promise((resolve) => scaled(image, PHOTO_SIDE_PX).toBlob(resolve, "image/jpeg", 0.85));
    const thumbnail = scaled(image, THUMBNAIL_SIDE_PX).toDataURL("image/jpeg", 0.7);
    return { type: blob.type, bytes: await blob.arrayBuffer(), thumbnail };
  } catch {
    if (file.size > MAX_UPLOAD_BYTES) throw new Error(`${file.name} is over 20 MB.`);
    return { type: file.type, bytes: await file.arrayBuffer() };
  } finally {
    URL.revokeObjectURL(url);
  }
}

export const strokePath = (strokes) => strokes.map((points) => `M${points.join(" L")} l0.1,0`).join(" ");

export function signatureFile(strokes) {
  const pen = blankCanvas(SIGNATURE_BOX.width * 2, SIGNATURE_BOX.height * 2);
  Object.assign(pen, { lineWidth: 3, lineCap: "round", lineJoin: "round", strokeStyle: "#1c2733" });
  pen.scale(2, 2);
  pen.stroke(new Path2D(strokePath(strokes)));
  const binary = atob(pen.canvas.toDataURL("image/png").split(",")[1]);
  return { type: "image/png", bytes: Uint8Array.from(binary, (letter) => letter.charCodeAt(0)).buffer };
}

function scaled(image, sidePx) {
  const scale = Math.min(1, sidePx / Math.max(image.naturalWidth, image.naturalHeight));
  const [width, height] = [image.naturalWidth, image.naturalHeight].map((px) => Math.max(1, Math.round(px * scale)));
  const pen = blankCanvas(width, height);
  pen.drawImage(image, 0, 0, width, height);
  return pen.canvas;
}

function blankCanvas(width, height) {
  const pen = Object.assign(document.createElement("canvas"), { width, height }).getContext("2d");
  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, width, height);
  return pen;
}
