// The part of the MapLibre measurement that runs in the browser.

import { Map as MapLibre, getVersion } from "/maplibre-gl.mjs";

function open({ size, style, center, zoom, pitch, fov }) {
  const container = document.body.appendChild(document.createElement("div"));
  Object.assign(container.style, { width: `${size[0]}px`, height: `${size[1]}px` });
  const still = { interactive: false, attributionControl: false, fadeDuration: 0 };
  const map = new MapLibre({ container, style, center, zoom, pitch, ...still });
  // With the zoom, this also fixes the distance of the eye.
  map.setVerticalFieldOfView(fov);
  return map;
}

/** Resolves straight after the first frame that has every tile, while it is still in the canvas. */
function complete(map) {
  return new Promise((resolve, reject) => {
    map.on("error", (event) => reject(event.error));
    map.on("idle", () => map.areTilesLoaded() && resolve());
  });
}

/** Reading a pixel waits for the drawing to end. */
function finish(map) {
  const gl = map.getCanvas().getContext("webgl2");
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
}

function describe(map) {
  const gl = map.getCanvas().getContext("webgl2");
  if (gl.isContextLost()) throw new Error("the WebGL context was lost");
  const names = gl.getExtension("WEBGL_debug_renderer_info");
  return {
    software: `MapLibre GL JS ${getVersion()}`,
    device: gl.getParameter(names.UNMASKED_RENDERER_WEBGL),
    png: map.getCanvas().toDataURL("image/png"),
  };
}

/** Loads every tile, then times whole frames. */
export async function timeFrames(request) {
  const map = open(request);
  await complete(map);
  const frameMs = [];
  // The page never yields between frames, so the browser's compositing is not in the times.
  for (let frame = 0; frame < request.frames; frame++) {
    const startMs = performance.now();
    map.redraw();
    finish(map);
    frameMs.push(performance.now() - startMs);
  }
  return { frameMs, ...describe(map) };
}

/** Draws the style's own few lines, then times the way from a file to its first whole picture. */
export async function timeFirstPicture(request) {
  const map = open(request);
  await complete(map);
  finish(map);
  // A browser that has just started is busy for a while with work of its own.
  await new Promise((resolve) => setTimeout(resolve, 2000));

  const startMs = performance.now();
  await map.getSource("roads").setData(request.url);
  const indexedMs = performance.now();
  await complete(map);
  finish(map);
  const endMs = performance.now();
  return { sourceMs: indexedMs - startMs, tilesMs: endMs - indexedMs, ...describe(map) };
}
