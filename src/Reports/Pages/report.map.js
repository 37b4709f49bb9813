"use strict";
{
  const [scene, cursor, lines, data] = ["scene", "cursor", "lines", "view"].map(id => document.getElementById(id));
  const view = JSON.parse(data.textContent);
  const { width, height } = scene.viewBox.baseVal;
  let drag = null;
  let count = 0;

  const pixel = ({ clientX, clientY }) => new DOMPoint(clientX, clientY).matrixTransform(scene.getScreenCTM().inverse());
  const world = ({ x, y }) =>
    [view.x + x / view.scale, view.y + (view.down ? y : -y) / view.scale].map(value => +value.toFixed(view.digits));

  scene.addEventListener("pointerdown", event => {
    const box = scene.appendChild(document.createElementNS(scene.namespaceURI, "path"));
    box.setAttribute("style", "fill:#e69f004d;stroke:#e69f00");
    drag = { from: pixel(event), box };
  });

  document.addEventListener("pointermove", event => {
    const at = pixel(event);
    if (drag || scene.contains(event.target)) cursor.textContent = `x ${world(at)[0]}, y ${world(at)[1]}`;
    drag?.box.setAttribute("d", `M${drag.from.x} ${drag.from.y}H${at.x}V${at.y}H${drag.from.x}z`);
  });

  document.addEventListener("pointerup", event => {
    if (!drag) return;
    const [[x0, y0], [x1, y1]] = [world(drag.from), world(pixel(event))];
    if (x0 === x1 || y0 === y1) drag.box.remove();
    else {
      const corners = [Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1)];
      lines.value += `  region${++count}: {rect: [${corners.join(", ")}]}\n`;
    }
    drag = null;
  });

  // Zooming leaves the point under the cursor where it is.
  scene.addEventListener("wheel", event => {
    event.preventDefault();
    const [at, old] = [pixel(event), scene.viewBox.baseVal];
    const share = Math.min(1, Math.max(1 / 64, (old.width / width) * 2 ** (Math.sign(event.deltaY) / 2)));
    const change = (share * width) / old.width;
    const corner = share === 1 ? [0, 0] : [at.x - (at.x - old.x) * change, at.y - (at.y - old.y) * change];
    scene.setAttribute("viewBox", [...corner, share * width, share * height].join(" "));
  });
}
