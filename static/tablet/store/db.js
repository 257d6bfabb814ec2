// IndexedDB behind promises. A new version of the app may add stores, and never drops one.

const STORES = ["device", "rings", "visits", "outbox", "files"];

let opening = null;

function connection() {
  opening ??= new Promise((resolve, reject) => {
    // Installations under different paths of one host keep their queues apart.
    const request = indexedDB.open(`slewlog ${location.pathname}`, 1);
    request.onupgradeneeded = ({ target: { result: db } }) => {
      for (const name of STORES) {
        if (!db.objectStoreNames.contains(name)) db.createObjectStore(name, { keyPath: "id" });
      }
    };
    request.onsuccess = ({ target: { result: db } }) => {
      db.onclose = db.onversionchange = () => {
        db.close();
        opening = null;
      };
      resolve(db);
    };
    request.onerror = () => reject(request.error);
  });
  return opening;
}

export const result = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

/** All of `work` or none of it. Resolves once it is on disk. It may await only `result`. */
export async function transact(names, mode, work) {
  let transaction;
  try {
    transaction = (await connection()).transaction(names, mode, { durability: "strict" });
  } catch {
    opening = null; // Safari drops the connection of a page that slept
    transaction = (await connection()).transaction(names, mode, { durability: "strict" });
  }
  const done = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error ?? new Error("The write was abandoned."));
  });
  const stores = Object.fromEntries(names.map((name) => [name, transaction.objectStore(name)]));
  const working = (async () => work(stores))().catch((error) => {
    if (!transaction.error) transaction.abort();
    throw error;
  });
  return (await Promise.all([working, done]))[0];
}

/** `crypto.randomUUID` is missing on plain HTTP; `getRandomValues` is not. */
export function newId() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  const hex = [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join("");
  return hex.replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}
