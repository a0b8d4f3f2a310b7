// Plays stored paths on the floor plan. Times are epoch seconds; frames come from the server a window at a time.
import { request } from "../config/server.js";
import { People } from "../live/people.js";
import { FloorPlan } from "../live/plan.js";

const TICKS = 5;
const WINDOWS_KEPT = 6;

export class Player {
  #windows = new Map();
  #playing = false;
  #shown = null;
  #asked = 0;

  constructor(box, planData, source) {
    this.source = source;
    this.part = (selector) => box.querySelector(selector);
    [this.play, this.day, this.scrubber, this.speed] = ["play", "day", "time", "speed"].map((name) => this.part(`[name=${name}]`));
    this.plan = new FloorPlan(this.part(".floor"), planData, { hidden: ["coverage", "cameras", "readers"] });
    this.people = new People(this.plan);
    this.clock = new Intl.DateTimeFormat(document.documentElement.lang, { timeStyle: "medium", hourCycle: "h23", timeZone: source.zone });
    this.play.onclick = () => this.#setPlaying(!this.#playing);
    this.day.onchange = () => this.jump(source.days[this.day.value].start);
    this.scrubber.oninput = () => this.#seek(Number(this.scrubber.value));
    this.scrubber.onchange = () => this.#remember();
    this.#open(Number(new URLSearchParams(location.search).get("at")) || source.opening);
  }

  /** To that moment, or else the next one that has paths. */
  jump(time) {
    this.#open(time);
    this.#remember();
  }

  #open(time) {
    const { days } = this.source, day = days.find(({ end }) => end > time) ?? days.at(-1);
    this.day.value = days.indexOf(day);
    Object.assign(this.scrubber, { min: day.start, max: day.end });
    this.#seek(Math.min(Math.max(time, day.start), day.end));
  }

  #remember() {
    const address = new URL(location);
    address.searchParams.set("at", Math.floor(this.time));
    history.replaceState(null, "", address);
  }

  #setPlaying(playing) {
    this.#playing = playing && {};
    this.play.textContent = playing ? gettext("Pause") : gettext("Play");
    if (playing) this.#run(this.#playing);
    else this.#remember();
  }

  /** The clock waits for the frames, so a slow server skips nobody. */
  async #run(turn) {
    if (this.time >= Number(this.scrubber.max)) await this.#seek(Number(this.scrubber.min));
    for (let before = performance.now(); ; ) {
      const now = await new Promise(requestAnimationFrame), end = Number(this.scrubber.max);
      if (this.#playing !== turn) return;
      await this.#seek(Math.min(this.time + (Math.min(Math.max(now - before, 0), 250) / 1000) * this.speed.value, end));
      if (this.time >= end) this.#setPlaying(false);
      before = now;
    }
  }

  async #seek(time) {
    const asked = ++this.#asked, step = this.#playing ? Math.max(1, this.speed.value / 4) : 1;
    const seconds = (this.source.length * step) / TICKS, start = Math.floor(time / seconds) * seconds;
    this.time = time;
    this.scrubber.value = time;
    this.part("time").textContent = this.scrubber.ariaValueText = this.clock.format(time * 1000);
    this.part(".status a").href = `${this.source.paths}?start=${Math.floor(time)}`;
    try {
      const frames = await this.#window(start, step);
      if (asked !== this.#asked) return;
      this.#show(time, frames[Math.floor(((time - start) * TICKS) / step)]);
      if (this.#playing) this.#window(start + seconds, step).catch(() => {});
    } catch (error) {
      this.#setPlaying(false);
      this.#warn(error.message);
    }
  }

  #show(time, people) {
    if (people !== this.#shown) this.people.show(time, (this.#shown = people));
    this.part(".count").textContent = interpolate(ngettext("%s person", "%s people", people.length), [people.length]);
    const down = this.source.outages.filter(([start, end]) => start <= time && time < end).map(([, , device]) => device);
    this.#warn(down.length ? interpolate(gettext("Down: %s"), [down.join(", ")]) : "");
  }

  #warn(text) {
    const badge = this.part(".badge");
    if (badge.textContent !== text) Object.assign(badge, { textContent: text, hidden: !text });
  }

  #window(start, step) {
    const key = `${start} ${step}`;
    if (!this.#windows.has(key)) {
      const loading = this.#load(start, step);
      loading.catch(() => this.#windows.delete(key));
      this.#windows.set(key, loading);
      if (this.#windows.size > WINDOWS_KEPT) this.#windows.delete(this.#windows.keys().next().value);
    }
    return this.#windows.get(key);
  }

  async #load(start, step) {
    const asked = new URLSearchParams({ ...Object.fromEntries(new URLSearchParams(location.search)), start, step });
    const { frame, track, x, y, tagged } = await request(`${this.source.frames}?${asked}`);
    const frames = Array.from({ length: this.source.length }, () => []), colour = this.plan.colours.accent;
    frame.forEach((at, row) => {
      const look = tagged[row] ? { state: "named", colour } : { state: "untagged" };
      frames[at].push({ id: track[row], x: x[row] / 100, y: y[row] / 100, ...look });
    });
    return frames;
  }
}
