// Talking to the server: requests with the CSRF token, and a socket that comes back by itself.

/** The JSON that `json_script` left in the page. */
export const pageData = (id) => JSON.parse(document.getElementById(id).textContent);

/**
 * GETs `url`, or POSTs `body` (FormData, URLSearchParams, or anything else as JSON), and gives the JSON answer.
 * A refusal throws an Error with a message for people (the answer's `error`, if any), `status` and `answer`.
 */
export async function request(url, body, method = body === undefined ? "GET" : "POST") {
  const headers = { Accept: "application/json", "X-CSRFToken": document.querySelector("[name=csrf-token]").content };
  if (body !== undefined && !(body instanceof FormData || body instanceof URLSearchParams)) {
    headers["Content-Type"] = "application/json";
    body = JSON.stringify(body);
  }
  const response = await fetch(url, { method, headers, body }).catch(() => {
    throw new Error(gettext("The server cannot be reached. Check the network and try again."));
  });
  const answer = await response.json().catch(() => null);
  const signedOut = response.redirected && answer === null;
  if (response.ok && !signedOut) return answer;
  const message = signedOut
    ? gettext("You are signed out. Reload the page to sign in again.")
    : interpolate(gettext("The server refused this (%s). Reload the page and try again."), [response.status]);
  throw Object.assign(new Error(answer?.error ?? message), { status: response.status, answer });
}

/**
 * Keeps a WebSocket to `path` open. `onMessage` gets parsed JSON. A server that has said nothing for `silence`
 * seconds is taken for gone: a pulled cable closes nothing.
 */
export function keepSocket(path, { onMessage, onOpen, onClose, silence = Infinity }) {
  let socket, timer, failures = 0;

  function open() {
    socket = new WebSocket(new URL(path, location.href).href.replace(/^http/, "ws"));
    socket.onopen = () => onOpen?.();
    socket.onclose = (event) => reopen(event.code);
    socket.onmessage = (event) => {
      failures = 0;
      watch();
      onMessage(JSON.parse(event.data));
    };
    watch();
  }

  function watch() {
    clearTimeout(timer);
    if (Number.isFinite(silence)) timer = setTimeout(reopen, silence * 1000);
  }

  function close() {
    clearTimeout(timer);
    socket.onopen = socket.onclose = socket.onmessage = null;
    socket.close();
  }

  function reopen(code) {
    close();
    // The jitter keeps a museum's screens from all returning at the same instant.
    timer = setTimeout(open, Math.min(250 * 2 ** failures++, 3000) * (1 + Math.random() / 2));
    onClose?.(code);
  }

  open();
  return { close, send: (message) => socket.readyState === WebSocket.OPEN && socket.send(JSON.stringify(message)) };
}
