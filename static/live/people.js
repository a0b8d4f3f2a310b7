// A layer of people who glide between frames and leave short trails.
import { marker, markerRadius } from "./markers.js";

const TRAIL_SECONDS = 4;
const TRAIL_STEP = 0.35;
// Further than anyone walks between two frames: the data jumped, and gliding would draw a path that nobody took.
const JUMP = 4;
const FADE_MS = 300;
// Among more people than this, nobody misses the fine detail that makes drawing twice as dear.
const CROWD = 150;
const stillness = matchMedia("(prefers-reduced-motion: reduce)");

export class People {
  trails = true;
  /** The id of a person to ring. */
  selected = null;

  #plan;
  #walkers = new Map();
  #shownAt = 0;
  #glide = 200;

  constructor(plan) {
    this.#plan = plan;
    plan.addLayer((context, _, now) => this.#draw(context, now));
  }

  /**
   * Everyone at `time` (seconds): { id, x, y, state: "named" | "unsure" | "untagged", colour, text, faint }.
   * Only id, x and y are needed. `text` is a letter or two for the marker.
   */
  show(time, people) {
    const now = performance.now(), walkers = new Map(), step = people.length > CROWD ? 2.5 * TRAIL_STEP : TRAIL_STEP;
    for (const person of people) {
      const known = this.#walkers.get(person.id), to = [person.x, person.y];
      const follows = known && time >= known.time && Math.hypot(to[0] - known.to[0], to[1] - known.to[1]) < JUMP;
      const from = follows ? this.#place(known, now) : to, trail = follows ? known.trail : [], last = trail.at(-1);
      if (!last || Math.hypot(from[0] - last[0], from[1] - last[1]) > step) trail.push([...from, time]);
      while (trail.length > 1 && trail[0][2] < time - TRAIL_SECONDS) trail.shift();
      // Cameras miss people for a moment all the time, and that should not make them blink.
      const seenAt = person.faint ? known?.seenAt ?? -Infinity : time;
      const opacity = Math.min(Math.max(1.3 - 0.5 * (time - seenAt), 0.4), 1);
      walkers.set(person.id, { person, time, from, to, trail, seenAt, opacity, born: known?.born ?? now });
    }
    // A glide lasts a little longer than the usual wait for a frame, so that a late one causes no halt.
    this.#glide += (Math.min((now - this.#shownAt) * 1.25, 1000) - this.#glide) * 0.2;
    this.#walkers = walkers;
    this.#shownAt = now;
    this.#plan.redraw();
  }

  /** Where a person is drawn now, in metres. */
  placeOf(id) {
    const walker = this.#walkers.get(id);
    return walker && this.#place(walker, performance.now());
  }

  /** The person whose marker is nearest to a point of the floor, within a finger's reach. */
  at([x, y]) {
    let nearest = null, reach = (markerRadius(this.#plan) + 10) / this.#plan.scale;
    for (const [id, { person }] of this.#walkers) {
      const place = this.placeOf(id), distance = Math.hypot(place[0] - x, place[1] - y);
      if (distance < reach) [nearest, reach] = [person, distance];
    }
    return nearest;
  }

  #place({ from, to }, now) {
    const share = stillness.matches ? 1 : Math.min(Math.max((now - this.#shownAt) / this.#glide, 0), 1);
    return [from[0] + (to[0] - from[0]) * share, from[1] + (to[1] - from[1]) * share];
  }

  #draw(context, now) {
    const plan = this.#plan, radius = markerRadius(plan), ratio = devicePixelRatio;
    const placed = [...this.#walkers.values()].map((walker) => [walker, plan.toScreen(this.#place(walker, now))]);
    context.imageSmoothingEnabled = placed.length <= CROWD;
    const snap = placed.length > CROWD ? (pixel) => Math.round(pixel * ratio) / ratio : (pixel) => pixel;
    if (this.trails) for (const [walker, at] of placed) this.#drawTrail(context, walker, at, radius);
    for (const [{ person, born, opacity }, [x, y]] of placed) {
      const sprite = marker(plan, radius, person), size = sprite.width / ratio;
      context.globalAlpha = opacity * Math.min(Math.max((now - born) / FADE_MS, 0), 1);
      context.drawImage(sprite, snap(x - size / 2), snap(y - size / 2), size, size);
      if (person.id === this.selected) {
        context.beginPath();
        context.arc(x, y, radius + 4.5, 0, 2 * Math.PI);
        Object.assign(context, { globalAlpha: 1, strokeStyle: plan.colours.ink, lineWidth: 2 }).stroke();
      }
    }
    return now - this.#shownAt < Math.max(this.#glide, FADE_MS);
  }

  /** A ribbon that narrows to its oldest point. */
  #drawTrail(context, { person, trail, opacity }, head, radius) {
    if (trail.length < 2) return;
    const points = [...trail.map((point) => this.#plan.toScreen(point)), head], last = points.length - 1, back = [];
    context.beginPath();
    points.forEach(([x, y], index) => {
      const before = points[Math.max(index - 1, 0)], after = points[Math.min(index + 1, last)];
      const dx = after[0] - before[0], dy = after[1] - before[1];
      const spread = (radius * 0.42 * index) / last / (Math.hypot(dx, dy) || 1);
      context.lineTo(x - dy * spread, y + dx * spread);
      back.push([x + dy * spread, y - dx * spread]);
    });
    for (const [x, y] of back.reverse()) context.lineTo(x, y);
    context.globalAlpha = 0.3 * opacity;
    context.fillStyle = person.state === "untagged" ? this.#plan.colours.edge : person.colour ?? this.#plan.colours.accent;
    context.fill();
  }
}
