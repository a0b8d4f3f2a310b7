// An exhibit's display. The server says what to show; with the server away, the default stays up.
import { keepSocket, pageData } from "../../config/server.js";
import { Stage } from "./stage.js";
import { keepAwake, keepForOffline, Memory } from "./kiosk.js";
import { showSignpost } from "./signpost.js";

const setup = pageData("setup");
const memory = new Memory(setup.paired);
const stage = new Stage(report);
let socket;

const handlers = {
  pair({ code, token }) {
    memory.set({ token });
    document.getElementById("code").textContent = `${code.slice(0, 3)} ${code.slice(3)}`;
    reveal("pairing");
  },
  content(content) {
    memory.set({ token: memory.token, content });
    reveal("stage", "foot");
    stage.setContent(content);
    if (setup.paired) keepForOffline(content);
  },
  show(show) {
    stage.setShow(show);
    report();
  },
  onward: (suggestion) => showSignpost(suggestion, stage.content.map),
};

function reveal(...ids) {
  for (const id of ["waiting", "pairing", "stage", "foot"]) document.getElementById(id).hidden = !ids.includes(id);
  if (!ids.includes("stage")) stage.clear();
}

function report() {
  if (setup.paired) socket?.send({ muted: stage.sound.blocked });
}

const hear = (message) => handlers[message.type]?.(message);

if (memory.content) hear(memory.content);
setup.messages?.forEach(hear);
if (setup.paired) keepAwake();
if (setup.socket) {
  socket = keepSocket(setup.socket, {
    silence: 25,
    onMessage: hear,
    onOpen() {
      document.body.classList.remove("away");
      if (setup.paired) socket.send({ token: memory.token });
    },
    onClose() {
      document.body.classList.add("away");
      if (stage.content) stage.setShow(Stage.IDLE);
      else reveal("waiting");
    },
  });
}
