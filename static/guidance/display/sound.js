// One sound at a time. A browser that refuses to play before a touch gets silent video, and a button.
const button = document.getElementById("sound");

export class Sound {
  blocked = false;
  #audio = document.body.appendChild(document.createElement("audio"));
  #video = null;
  #audible = false;
  #onChange;

  constructor(onChange) {
    this.#onChange = onChange;
    document.addEventListener("click", () => this.blocked && this.#start());
  }

  /** A video starts afresh for each audience, and runs round in silence while there is none. */
  play(video, audio = "", attended = false) {
    const audible = attended && !audio;
    if (video === this.#video && audible === this.#audible && audio === (this.#audio.getAttribute("src") ?? "")) return;
    if (video !== this.#video) this.#video?.pause();
    if (video && audible) video.currentTime = 0;
    this.#video = video;
    this.#audible = audible;
    if (audio) this.#audio.src = audio;
    else {
      this.#audio.removeAttribute("src");
      this.#audio.load();
    }
    button.hidden = true;
    this.#start();
  }

  async #start() {
    const video = this.#video;
    const speaker = this.#audio.hasAttribute("src") ? this.#audio : this.#audible && video;
    if (video) Object.assign(video, { muted: !this.#audible, loop: !this.#audible });
    if (video && video !== speaker) video.play().catch(() => {});
    if (!speaker) return;
    try {
      await speaker.play();
      this.#setBlocked(false);
    } catch (error) {
      if (error.name !== "NotAllowedError") return;
      this.#setBlocked(true);
      if (video === speaker) Object.assign(video, { muted: true }).play().catch(() => {});
    }
  }

  #setBlocked(blocked) {
    button.hidden = !blocked;
    this.blocked = blocked;
    this.#onChange();
  }
}
