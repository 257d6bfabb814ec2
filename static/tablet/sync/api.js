// Requests to the server. Nothing here throws: no answer is an answer too.

export const urls = JSON.parse(document.getElementById("urls").textContent);

const TIMEOUT_MS = 30_000;
const UPLOAD_TIMEOUT_MS = 180_000;

let csrfToken = "";

/** { status, json }. Status 0: no whole answer. `json` is null for a page, such as a portal's. */
export async function call(url, body) {
  const isForm = body instanceof FormData;
  const stop = new AbortController();
  const timer = setTimeout(() => stop.abort(), isForm ? UPLOAD_TIMEOUT_MS : TIMEOUT_MS);
  const post = body && {
    method: "POST",
    body: isForm ? body : JSON.stringify(body),
    headers: { "X-CSRFToken": csrfToken, ...(!isForm && { "Content-Type": "application/json" }) },
  };
  try {
    const response = await fetch(url, { cache: "no-store", signal: stop.signal, ...post });
    return { status: response.status, json: parsed(await response.text()) };
  } catch {
    return { status: 0, json: null };
  } finally {
    clearTimeout(timer);
  }
}

/** { link, session }: who the server takes this tablet's user to be. */
export async function askSession() {
  const { status, json } = await call(`${urls.api}tablet/`);
  if (status === 200 && json?.user?.email && json.csrf) {
    csrfToken = json.csrf;
    return { link: "online", session: json };
  }
  if (json && [401, 403].includes(status)) return { link: "signed-out" };
  return { link: status ? "trouble" : "offline" };
}

function parsed(text) {
  try {
    const json = JSON.parse(text);
    return typeof json === "object" ? json : null;
  } catch {
    return null;
  }
}
