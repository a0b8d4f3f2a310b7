// Mouse, touch and keyboard on a floor plan.

const TAP_PIXELS = 5;
const STEP = 60;
const KEYS = {
  ArrowLeft: (plan) => plan.pan(STEP, 0),
  ArrowRight: (plan) => plan.pan(-STEP, 0),
  ArrowUp: (plan) => plan.pan(0, STEP),
  ArrowDown: (plan) => plan.pan(0, -STEP),
  "+": (plan) => plan.zoom(1.25),
  "=": (plan) => plan.zoom(1.25),
  "-": (plan) => plan.zoom(0.8),
  0: (plan) => plan.fit(),
};

const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

export function followGestures(plan, canvas) {
  const pointers = new Map();
  let tap = null, drag = null;

  function place(event) {
    const { left, top } = canvas.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  function endDrag(at, event) {
    drag?.end?.(plan.toFloor(at), event);
    drag = null;
  }

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button > 1) return;
    const at = place(event);
    if (drag) endDrag([...pointers.values()][0], event);
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, at);
    tap = pointers.size === 1 && event.button === 0 ? at : null;
    if (tap) drag = plan.onGrab?.(plan.toFloor(at), event);
  });

  canvas.addEventListener("pointermove", (event) => {
    const at = place(event), before = pointers.get(event.pointerId);
    if (!before) return plan.onHover?.(plan.toFloor(at), event);
    if (tap && distance(tap, at) < TAP_PIXELS) return;
    tap = null;
    pointers.set(event.pointerId, at);
    if (drag) return drag.move?.(plan.toFloor(at), event);
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    plan.pan((at[0] - before[0]) / pointers.size, (at[1] - before[1]) / pointers.size);
    if (other) plan.zoom(distance(at, other) / (distance(before, other) || 1), [(at[0] + other[0]) / 2, (at[1] + other[1]) / 2]);
  });

  for (const ending of ["pointerup", "pointercancel"]) {
    canvas.addEventListener(ending, (event) => {
      const at = pointers.get(event.pointerId);
      if (!pointers.delete(event.pointerId)) return;
      endDrag(at, event);
      if (tap && ending === "pointerup") plan.onTap?.(plan.toFloor(at), event);
      tap = null;
    });
  }

  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    // A touchpad's pinch arrives as a small scroll with the control key.
    plan.zoom(Math.exp(-pixels / (event.ctrlKey ? 120 : 500)), place(event));
  }, { passive: false });

  canvas.addEventListener("keydown", (event) => {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || !KEYS[event.key]) return;
    event.preventDefault();
    KEYS[event.key](plan);
  });
}
