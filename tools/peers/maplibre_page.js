// The part of the MapLibre measurement that runs in the browser.

import { Map as MapLibre, getVersion } from "/maplibre-gl.mjs";

/** Loads every tile, then times whole frames. */
export async function measure({ size, style, center, zoom, pitch, fov, frames }) {
  const container = document.body.appendChild(document.createElement("div"));
  Object.assign(container.style, { width: `${size[0]}px`, height: `${size[1]}px` });
  const still = { interactive: false, attributionControl: false, fadeDuration: 0 };
  const map = new MapLibre({ container, style, center, zoom, pitch, ...still });
  // With the zoom, this also fixes the distance of the eye.
  map.setVerticalFieldOfView(fov);
  await new Promise((resolve, reject) => {
    map.on("error", (event) => reject(event.error));
    map.on("idle", () => map.areTilesLoaded() && resolve());
  });

  const gl = map.getCanvas().getContext("webgl2");
  const pixel = new Uint8Array(4);
  const frameMs = [];
  // The page never yields between frames, so the browser's compositing is not in the times.
  for (let frame = 0; frame < frames; frame++) {
    const startMs = performance.now();
    map.redraw();
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
    frameMs.push(performance.now() - startMs);
  }
  if (gl.isContextLost()) throw new Error("the WebGL context was lost");

  const names = gl.getExtension("WEBGL_debug_renderer_info");
  return {
    software: `MapLibre GL JS ${getVersion()}`,
    device: gl.getParameter(names.UNMASKED_RENDERER_WEBGL),
    frameMs,
    png: map.getCanvas().toDataURL("image/png"),
  };
}
