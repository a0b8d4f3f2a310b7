// Shows the server's download of the detector as it goes. The server answers with one line of JSON at a time.
const form = document.getElementById("fetch");

async function* events(body) {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part; !(part = await reader.read()).done; ) {
    const lines = (rest + part.value).split("\n");
    rest = lines.pop();
    yield* lines.map((line) => JSON.parse(line));
  }
}

async function outcome(show) {
  const answer = await fetch(form.action, { method: "POST", body: new FormData(form) });
  for await (const event of events(answer.body)) {
    if (!event.received) return event;
    show(event.received);
  }
}

if (form) {
  const [button, bar, share] = ["button", "progress", "[data-share]"].map((part) => form.querySelector(part));
  const error = document.getElementById("fetch-error");
  button.disabled = false;
  form.addEventListener("submit", async (submit) => {
    submit.preventDefault();
    bar.removeAttribute("value");
    [button.disabled, bar.hidden, error.hidden] = [true, false, true];
    const last = await outcome((received) => {
      bar.value = received;
      share.textContent = `${Math.floor(100 * bar.position)}%`;
    }).catch(() => null);
    if (last?.installed) return location.reload();
    error.textContent = last?.error ?? form.dataset.lost;
    [button.disabled, bar.hidden, error.hidden, share.textContent] = [false, true, false, ""];
    button.focus();
  });
}
