// Small marks that the set-up pages draw on a floor plan.

export function outline(context, colour, width = 1.5, dash = []) {
  context.setLineDash(dash);
  Object.assign(context, { strokeStyle: colour, lineWidth: width });
  context.stroke();
}

export function wash(context, colour, alpha) {
  Object.assign(context, { fillStyle: colour, globalAlpha: alpha });
  context.fill();
  context.globalAlpha = 1;
}

export function dot(context, plan, point, radius, fill, stroke) {
  context.beginPath();
  context.arc(...plan.toScreen(point), radius, 0, 2 * Math.PI);
  wash(context, fill, 1);
  outline(context, stroke);
}
