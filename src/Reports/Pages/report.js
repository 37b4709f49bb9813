"use strict";
{
  const byId = id => document.getElementById(id);
  const { times, opening, tracks } = JSON.parse(byId("frames").textContent);
  const [scene, slider, button, zoom] = ["scene", "time", "play", "zoom"].map(byId);
  const [first, last] = [times[0], times.at(-1)];
  const { width, height } = scene.viewBox.baseVal;
  const elements = tracks.map((_, i) => document.querySelector(`[data-track="${i}"]`));
  let playing = null;

  // The index of the last of `count` rising keys that is not past `value`.
  const search = (count, keyAt, value) => {
    let low = 0;
    for (let high = count; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (keyAt(middle) <= value) low = middle;
      else high = middle;
    }
    return low;
  };
  const frameAt = time => search(times.length, i => times[i], time);

  // Zooming leaves the vehicle where it is on the screen.
  const applyZoom = () => {
    const [outer, inner] = [scene.getScreenCTM(), scene.querySelector(".vehicle").getScreenCTM()];
    const { e: x, f: y } = outer && inner ? outer.inverse().multiply(inner) : { e: width / 2, f: height / 2 };
    const share = 2 ** -zoom.valueAsNumber;
    scene.setAttribute("viewBox", [x * (1 - share), y * (1 - share), width * share, height * share].join(" "));
  };

  const show = frame => {
    slider.value = frame;
    const shown = slider.valueAsNumber;
    tracks.forEach(({ attribute, changes }, i) => {
      const value = changes[search(changes.length, k => changes[k][0], shown)][1];
      if (attribute === null) elements[i].textContent = value;
      else elements[i].setAttribute(attribute, value);
    });
    byId("clock").textContent = `${times[shown].toFixed(2)} s`;
    slider.setAttribute("aria-valuetext", `${times[shown]} seconds`);
    byId("timeline")?.style.setProperty("--now", `${(100 * (times[shown] - first)) / (last - first || 1)}%`);
    applyZoom();
  };

  const pause = () => {
    cancelAnimationFrame(playing);
    playing = null;
    button.textContent = "Play";
  };

  const play = () => {
    let time = times[slider.valueAsNumber] < last ? times[slider.valueAsNumber] : first;
    let before = null;
    const advance = now => {
      time += (Math.min(now - (before ?? now), 250) / 1000) * byId("rate").value;
      before = now;
      show(frameAt(time));
      if (time < last) playing = requestAnimationFrame(advance);
      else pause();
    };
    button.textContent = "Pause";
    playing = requestAnimationFrame(advance);
  };

  const toggle = () => (playing === null ? play() : pause());
  const seek = frame => {
    pause();
    show(frame);
  };
  const zoomBy = amount => {
    zoom.value = zoom.valueAsNumber + amount;
    applyZoom();
  };

  // A focused control keeps the keys that it has a use for.
  document.addEventListener("keydown", event => {
    const target = event.target;
    const ownsSpace = target.matches("button, select, [type=checkbox]");
    const ownsArrows = target.matches("select, [type=range]");
    const action = {
      " ": !ownsSpace && toggle,
      ArrowLeft: !ownsArrows && (() => seek(slider.valueAsNumber - 1)),
      ArrowRight: !ownsArrows && (() => seek(slider.valueAsNumber + 1)),
      "+": () => zoomBy(0.5),
      "-": () => zoomBy(-0.5),
    }[event.key];
    if (action && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      action();
    }
  });

  button.addEventListener("click", toggle);
  slider.addEventListener("input", () => seek(slider.valueAsNumber));
  zoom.addEventListener("input", applyZoom);
  byId("legend").addEventListener("change", ({ target }) => {
    scene.querySelector(`[data-layer="${target.value}"]`).style.visibility = target.checked ? "" : "hidden";
  });
  for (const track of document.querySelectorAll(".track")) {
    track.addEventListener("click", ({ clientX }) => {
      const box = track.getBoundingClientRect();
      seek(frameAt(first + ((last - first) * (clientX - box.left)) / box.width));
    });
  }

  slider.max = times.length - 1;
  slider.disabled = button.disabled = times.length === 1;
  show(opening);
}
