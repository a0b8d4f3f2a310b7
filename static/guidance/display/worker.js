// Answers from the display's own copy whenever the server does not.
addEventListener("install", () => skipWaiting());
addEventListener("fetch", (event) => {
  if (!["audio", "video"].includes(event.request.destination)) event.respondWith(answer(event.request));
});

async function answer(request) {
  const kept = await caches.match(request, { ignoreSearch: true, ignoreVary: true });
  if (!kept) return fetch(request);
  const fresh = await Promise.race([fetch(request).catch(() => null), new Promise((late) => setTimeout(late, 3000))]);
  return fresh && fresh.status < 500 ? fresh : kept;
}
