// The wipe between two pictures. It borrows the gallery's images, so each is embedded once.

const byId = (id) => document.getElementById(id);
const [view, stage, split, zoom] = ["window", "stage", "split", "zoom"].map(byId);
const pictures = [...document.querySelectorAll("img.picture")];
const sources = [...pictures, ...document.querySelectorAll("img.flip")];
const chosen = (side) => sources[byId(`${side}-choice`).selectedIndex];

// The wipe stays put in the window while a zoomed picture scrolls under it.
function placeWipe() {
  const windowX = (view.clientWidth * split.value) / 100;
  const stageX = windowX + view.getBoundingClientRect().left - stage.getBoundingClientRect().left;
  byId("divider").style.left = `${windowX}px`;
  byId("right").style.clipPath = `inset(0 0 0 ${stageX}px)`;
}

// Sizes the stage for the left picture, keeping the same point in the middle of the window.
function layOut() {
  const middleX = (view.scrollLeft + view.clientWidth / 2) / view.scrollWidth;
  const middleY = (view.scrollTop + view.clientHeight / 2) / view.scrollHeight;
  const [width, height] = ["width", "height"].map((side) => chosen("left").getAttribute(side));
  const scale = Number(zoom.value);
  view.style.aspectRatio = stage.style.aspectRatio = `${width} / ${height}`;
  view.style.overflow = scale ? "auto" : "hidden";
  stage.style.width = scale ? `${(width * scale) / devicePixelRatio}px` : "100%";
  stage.classList.toggle("zoomed", scale > 0);
  view.scrollLeft = middleX * view.scrollWidth - view.clientWidth / 2;
  view.scrollTop = middleY * view.scrollHeight - view.clientHeight / 2;
  placeWipe();
}

function show(side) {
  const { src, alt } = chosen(side);
  Object.assign(byId(side), { src, alt });
}

function dragWipe(event) {
  if (event.buttons !== 1) return;
  stage.setPointerCapture(event.pointerId);
  split.value = (100 * (event.clientX - view.getBoundingClientRect().left)) / view.clientWidth;
  placeWipe();
}

for (const [side, first] of [["left", 0], ["right", Math.min(1, pictures.length - 1)]]) {
  const choice = byId(`${side}-choice`);
  choice.append(...sources.map((source) => new Option(source.alt)));
  choice.selectedIndex = first;
  choice.addEventListener("change", () => {
    show(side);
    layOut();
  });
  show(side);
}
zoom.addEventListener("change", layOut);
split.addEventListener("input", placeWipe);
view.addEventListener("scroll", placeWipe);
stage.addEventListener("pointerdown", dragWipe);
stage.addEventListener("pointermove", dragWipe);
addEventListener("resize", layOut);
byId("wipe").hidden = false;
layOut();
