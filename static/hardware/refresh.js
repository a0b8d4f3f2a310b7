// Keeps the connections' states current, so that an installer sees one come up without reloading.
const EVERY_MS = 2000;

async function refresh() {
  const shown = document.getElementById("states");
  const answer = await fetch(location.href).catch(() => null);
  const text = answer?.ok ? await answer.text().catch(() => "") : "";
  const fresh = new DOMParser().parseFromString(text, "text/html").getElementById("states");
  if (fresh && fresh.innerHTML !== shown.innerHTML) {
    const focused = shown.contains(document.activeElement) && document.activeElement.getAttribute("href");
    shown.replaceWith(fresh);
    if (focused) fresh.querySelector(`a[href="${CSS.escape(focused)}"]`)?.focus();
  }
  setTimeout(refresh, EVERY_MS);
}

setTimeout(refresh, EVERY_MS);
