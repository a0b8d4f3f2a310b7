// What lets a browser run unattended: its memory, its copy of the page, and a screen that stays on.

/** The token and the last content. `?screen=2` gives a second window of one browser a memory of its own. */
export class Memory {
  #key = `dosen-display${new URLSearchParams(location.search).get("screen") ?? ""}`;

  constructor(lasting) {
    this.lasting = lasting;
    if (!lasting) return;
    try {
      const { token, content } = JSON.parse(localStorage.getItem(this.#key)) ?? {};
      Object.assign(this, { token, content });
    } catch {
      // Storage is off or damaged: the display asks to be paired again.
    }
    const given = location.hash.slice(1);
    if (given && given !== this.token) this.set({ token: given });
    if (given) history.replaceState(null, "", location.pathname + location.search);
    addEventListener("hashchange", () => location.reload());
  }

  set({ token, content }) {
    Object.assign(this, { token, content });
    try {
      if (this.lasting) localStorage.setItem(this.#key, JSON.stringify({ token, content }));
    } catch {
      // It then lasts as long as the page does.
    }
  }
}

/** Lets the page start while the server is away. Browsers allow this only over HTTPS and on localhost. */
export async function keepForOffline(content) {
  if (!navigator.serviceWorker) return;
  const code = performance.getEntriesByType("resource").map(({ name }) => name).filter((name) => name.includes("/static/"));
  const images = Object.values(content.variants).map(({ image }) => image).filter(Boolean);
  try {
    await navigator.serviceWorker.register("worker.js");
    await (await caches.open("display")).addAll([...new Set([location.pathname, ...code, ...images])]);
  } catch {
    // The server is away just now, and this runs again when it is back.
  }
}

export function keepAwake() {
  const hold = () => navigator.wakeLock?.request("screen").catch(() => {});
  hold();
  document.addEventListener("visibilitychange", hold);
  document.addEventListener("dblclick", () => document.documentElement.requestFullscreen?.().catch(() => {}));
  document.addEventListener("contextmenu", (event) => event.preventDefault());
}
