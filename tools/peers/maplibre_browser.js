// Runs maplibre_page.js in Chromium. The one argument is draw_maplibre.py's request, as JSON.

import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename, delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const TIME_LIMIT_MS = 30 * 60 * 1000;
const PAGE = '<!doctype html><link rel="icon" href="data:,"><body style="margin: 0"></body>';

/** Serves a fixed set of files to this machine alone. */
async function serve(geojsonPaths) {
  const script = (path) => ["text/javascript", readFileSync(new URL(path, import.meta.url))];
  const files = new Map([
    ["/", ["text/html", PAGE]],
    ["/maplibre_page.js", script("maplibre_page.js")],
  ]);
  for (const path of geojsonPaths) {
    files.set(`/${basename(path)}`, ["application/geo+json", readFileSync(path)]);
  }
  for (const name of ["maplibre-gl.mjs", "maplibre-gl-worker.mjs"]) {
    files.set(`/${name}`, script(`node_modules/maplibre-gl/dist/${name}`));
  }
  const server = createServer((request, response) => {
    const [type, body] = files.get(request.url.split("?")[0]) ?? ["text/plain"];
    response.writeHead(body ? 200 : 404, { "Content-Type": type }).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}

function launch() {
  const places = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = places.find(existsSync);
  if (!executablePath) throw new Error("there is no chromium on PATH");
  const args = ["--use-gl=angle", "--use-angle=gl", "--ignore-gpu-blocklist"];
  // Playwright turns most background traffic off; this stops the rest before any look-up.
  args.push("--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
  return chromium.launch({ executablePath, headless: false, args });
}

const request = JSON.parse(process.argv[2]);
const server = await serve(request.files);
const browser = await launch();
// Closing the browser makes the wait below fail.
setTimeout(() => browser.close(), TIME_LIMIT_MS).unref();
try {
  const [width, height] = request.size;
  const page = await browser.newPage({ viewport: { width, height }, deviceScaleFactor: 1 });
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  const { png, ...answer } = await page.evaluate(
    async (request) => (await import("/maplibre_page.js"))[request.task](request),
    request,
  );
  if (request.picture) writeFileSync(request.picture, Buffer.from(png.split(",")[1], "base64"));
  console.log(JSON.stringify(answer));
} finally {
  await browser.close();
  server.close();
}
