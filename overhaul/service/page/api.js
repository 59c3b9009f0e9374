// Requests to the service. Addresses are relative, so the page also works under a proxy's sub-path.

import { ask } from "./dialog.js";
import { h } from "./dom.js";
import { t, withLanguage } from "./language.js";

const JSON_HEADERS = { "Content-Type": "application/json" };
let signingIn = null;

class Refused extends Error {
  /** `status` is 0 if the service could not be reached. */
  constructor(status, faults, warnings = []) {
    super(faults[0].message);
    Object.assign(this, { status, faults, warnings });
  }
}

export async function call(method, path, body) {
  const response = await send(method, path, body);
  return response.status === 204 ? null : response.json();
}

/** For a link or a frame, too. */
export const address = (path) => withLanguage(`api/${path}`);

export const get = (path) => call("GET", path);

/** Save the reply as a file. Unlike a link, this lets a refusal be shown on the page. */
export async function download(name, method, path, body) {
  const href = URL.createObjectURL(await (await send(method, path, body)).blob());
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Give each fresh reply to `show` until it returns false or `signal` aborts. A restart of the service is sat out. */
export async function poll(path, milliseconds, signal, show, trouble) {
  while (!signal.aborted) {
    try {
      const reply = await get(path);
      trouble(null);
      if (signal.aborted || !show(reply)) return;
    } catch (error) {
      if (!(error.status === 0 || error.status >= 500)) throw error;
      trouble(error);
    }
    await new Promise((resolve) => setTimeout(resolve, milliseconds));
  }
}

/** A value with `files` is a folder, and each of them is sent under its name. */
export function formData(fields) {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) {
    for (const each of value?.files ?? [value]) if (each) form.append(name, each);
  }
  return form;
}

async function send(method, path, body) {
  const json = body !== undefined && !(body instanceof FormData);
  const request = { method, body: json ? JSON.stringify(body) : body, headers: json ? JSON_HEADERS : {} };
  let response;
  while ((response = await reach(path, request)).status === 401) {
    await (signingIn ??= signIn().finally(() => (signingIn = null)));
  }
  if (response.ok) return response;
  const unexplained = [{ message: t("the service answered with status {status}.", { status: response.status }) }];
  const { faults = unexplained, warnings } = await response.json().catch(() => ({}));
  throw new Refused(response.status, faults, warnings);
}

function reach(path, request) {
  return fetch(address(path), request).catch(() => {
    throw new Refused(0, [
      { message: t("the service cannot be reached. Your runs are safe, and go on when it is back.") },
    ]);
  });
}

/** The token is exchanged for a cookie, which links and frames send too. */
async function signIn() {
  let text = t("This service is private. Ask whoever runs it for the token.");
  for (;;) {
    const token = await ask({ title: t("Sign in"), text, confirm: t("Sign in"), label: t("Token"), secret: true });
    const headers = { Authorization: `Bearer ${token?.trim().replace(/[^!-~]/g, "?")}` };
    if (token && (await reach("session", { method: "POST", headers })).ok) return;
    if (token) text = t("That is not the token. Check it, and try again.");
  }
}
