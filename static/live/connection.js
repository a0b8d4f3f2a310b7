// The map's socket, and the badge that says how far to trust what is on the screen.
import { keepSocket } from "../config/server.js";
import { setText } from "./counts.js";

const STALE_MS = 4000;
const DELAYED_SECONDS = 3;
const REVOKED = 4403;

const WORDS = {
  connecting: ["", gettext("Connecting")],
  live: ["good", gettext("Live")],
  delayed: ["warn", gettext("Delayed")],
  stale: ["warn", gettext("No fresh data")],
  offline: ["bad", gettext("Reconnecting")],
};

/** `onState` gets the state's name, and the time of the frame on the screen if there is one. */
export function connect(path, badge, { onFrame, onStatus, onState }) {
  let frame = null, lost = false, frameAt = performance.now();
  const askForNext = () => socket.send({ type: "next" });

  function report() {
    const fresh = frame ? (frame.behind > DELAYED_SECONDS ? "delayed" : "live") : "connecting";
    const state = lost ? "offline" : performance.now() - frameAt > STALE_MS ? "stale" : fresh;
    badge.className = `badge ${WORDS[state][0]}`;
    setText(badge, WORDS[state][1]);
    onState(state, frame?.time);
  }

  const socket = keepSocket(path, {
    silence: 8,
    onOpen: askForNext,
    onClose(code) {
      // The page explains better than the socket can: it asks to sign in, or says that the role has ended.
      if (code === REVOKED) location.reload();
      lost = true;
      report();
    },
    onMessage(message) {
      lost = false;
      if (message.type === "frame") {
        [frame, frameAt] = [message, performance.now()];
        // A hidden tab paints nothing, and so asks for nothing.
        requestAnimationFrame(askForNext);
        onFrame(message);
      } else {
        onStatus(message);
      }
      report();
    },
  });
  setInterval(report, 1000);
}
