// Puts the server's updates in place, and shows the card of a value that is clicked.
const main = document.querySelector("main");
const card = document.querySelector("#card");
const regions = new Map([...document.querySelectorAll("[data-region]")].map((e) => [e.dataset.region, e]));
let chosen = "";

// The first few anchors in view, with their heights. An edit may remove some of them.
function landmarks() {
  const found = [];
  for (const part of main.children) {
    if (scrollY === 0 || part.getBoundingClientRect().bottom < 0) continue;
    for (const element of part.querySelectorAll("[id]")) {
      const top = element.getBoundingClientRect().top;
      if (top >= 0 && found.push([element.id, top]) === 8) return found;
    }
  }
  return found;
}

function arrange(names) {
  for (const part of [...main.children]) {
    if (!names.includes(part.dataset.region)) {
      regions.delete(part.dataset.region);
      part.remove();
    }
  }
  names.forEach((name, at) => {
    if (!regions.has(name)) {
      const part = Object.assign(document.createElement("section"), { className: "part" });
      part.dataset.region = name;
      regions.set(name, part);
    }
    if (main.children[at] !== regions.get(name)) main.insertBefore(regions.get(name), main.children[at] ?? null);
  });
}

async function apply(update) {
  const [marks, height] = [landmarks(), scrollY];
  if ("title" in update) {
    document.title = update.title;
    document.documentElement.lang = update.language;
    document.querySelector("#own-style").textContent = update.stylesheet;
  }
  arrange(update.parts);
  const pictures = [];
  for (const [name, html] of Object.entries(update.regions)) {
    regions.get(name).innerHTML = html;
    pictures.push(...regions.get(name).querySelectorAll("img"));
  }
  for (const [name, region] of regions) region.classList.toggle("pending", update.pending.includes(name));
  card.classList.toggle("pending", update.pending.includes("margins"));
  const keepPlace = () => {
    const [id, top] = marks.find(([id]) => document.getElementById(id)) ?? [];
    scrollTo(scrollX, id ? scrollY + document.getElementById(id).getBoundingClientRect().top - top : height);
  };
  keepPlace();
  choose(chosen);
  // A picture has no height until it has loaded.
  const loading = pictures.filter((picture) => !picture.complete);
  await Promise.allSettled(loading.map((picture) => new Promise((done) => (picture.onload = picture.onerror = done))));
  if (loading.length) keepPlace();
}

async function choose(anchor) {
  chosen = anchor;
  main.querySelector(".chosen")?.classList.remove("chosen");
  if (anchor) document.getElementById(anchor)?.classList.add("chosen");
  const html = anchor ? await fetch(`/cards/${anchor}`).then((answer) => answer.text(), () => "") : "";
  if (anchor === chosen) card.innerHTML = html;
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href]");
  const anchor = link?.getAttribute("href").match(/^#(value-.*)/)?.[1];
  if (event.target.closest("#card button")) {
    choose("");
  } else if (anchor) {
    // A symbol or a value in the text opens its card, and the page stays where it is.
    if (link.closest("math") || link.matches(".value")) event.preventDefault();
    choose(anchor);
  } else if (!link && getSelection().isCollapsed) {
    const step = event.target.closest("main [id^='value-']");
    if (step) choose(step.id);
  }
});
document.addEventListener("keydown", (event) => event.key === "Escape" && choose(""));

let queue = Promise.resolve();
const events = new EventSource("/events");
events.onmessage = (event) => (queue = queue.then(() => apply(JSON.parse(event.data))).catch(console.error));
events.onopen = () => document.body.classList.remove("stopped");
events.onerror = () => document.body.classList.add("stopped");
