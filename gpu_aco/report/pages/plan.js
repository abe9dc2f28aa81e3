// Searches, folds and zooms the charts of a plan, and explains a task on a click.
const PIXELS_A_DAY = { fit: 0, month: 5, week: 16, day: 60 };
const LABEL_PIXELS = 58;
const WEEK_FIGURE_PIXELS = 36;
const byId = (id) => document.getElementById(id);
const root = document.documentElement;
const rows = [...byId("tasks").tBodies[0].rows];
const folded = new Set();
let chosen = null;

const texts = rows.map((row, at) => `${data.tasks[at].id} ${row.cells[0].textContent} ${row.cells[1].textContent}`.toLowerCase());
const successors = rows.map(() => []);
data.tasks.forEach((task, at) => task.links.forEach(([before, kind]) => successors[before].push([at, kind])));

function* summariesOf(at) {
  while ((at = data.tasks[at].parent) !== null) yield at;
}

// A filter shows what it finds, with its summaries, also where those are folded.
function filter() {
  const words = byId("search").value.toLowerCase().split(/\s+/).filter(Boolean);
  const person = byId("person").value;
  const critical = byId("critical").checked;
  const filters = words.length > 0 || person !== "" || critical;
  const found = rows.map((row, at) =>
    words.every((word) => texts[at].includes(word)) &&
    (person === "" || data.tasks[at].team.includes(Number(person))) &&
    (!critical || row.classList.contains("no-slack")));
  const shown = new Set();
  rows.forEach((_, at) => {
    const above = [...summariesOf(at)];
    if (filters ? found[at] : !above.some((summary) => folded.has(summary)))
      [at, ...above].forEach((each) => shown.add(each));
  });
  rows.forEach((row, at) => {
    row.hidden = !shown.has(at);
    row.querySelector(".fold")?.setAttribute("aria-expanded", !folded.has(at));
  });
  for (const chart of [byId("people"), byId("load")].filter(Boolean))
    [...chart.tBodies[0].rows].forEach((row, at) => { row.hidden = person !== "" && at !== Number(person); });
  byId("count").textContent = filters ? `${found.filter(Boolean).length} of ${rows.length}` : "";
  byId("fold").textContent = folded.size ? "Unfold all" : "Fold all";
  if (!shown.has(chosen)) explain(null);
}

function element(tag, ...content) {
  const made = document.createElement(tag);
  made.append(...content);  // as text, never as markup
  return made;
}

function linkList(title, links) {
  const items = links.flatMap(([at, kind], place) => {
    const button = element("button", rows[at].querySelector(".name").textContent);
    button.onclick = () => goTo(at);
    rows[at].classList.add("linked");
    return [place ? "; " : "", button, ` (${kind})`];
  });
  return links.length ? element("p", title, ...items) : "";
}

function explain(at) {
  document.querySelector("tr.detail")?.remove();
  document.querySelectorAll(".linked, .chosen").forEach((row) => row.classList.remove("linked", "chosen"));
  rows[chosen]?.querySelector(".name").setAttribute("aria-expanded", false);
  chosen = at;
  if (at === null) return;
  const { facts, links } = data.tasks[at];
  const lines = facts.map((fact) => element("p", fact));
  const cell = element("td", element("div", ...lines, linkList("After: ", links), linkList("Before: ", successors[at])));
  const detail = element("tr", cell);
  detail.className = "detail";
  rows[at].after(detail);
  rows[at].classList.add("chosen");
  rows[at].querySelector(".name").setAttribute("aria-expanded", true);
}

function goTo(at) {
  if (rows[at].hidden) {
    byId("search").value = byId("person").value = "";
    byId("critical").checked = false;
    for (const summary of summariesOf(at)) folded.delete(summary);
    filter();
  }
  explain(at);
  rows[at].querySelector(".name").focus();
  rows[at].querySelector(".time i")?.scrollIntoView({ block: "nearest", inline: "center" });
}

// The finest marks that have room. None is cut off at the right edge.
function drawAxes() {
  root.style.setProperty("--view", `${root.clientWidth}px`);
  root.style.setProperty("--controls", `${byId("controls").offsetHeight}px`);
  const width = document.querySelector(".axis.live").offsetWidth;
  const level = data.marks.find((marks) => marks.length * LABEL_PIXELS <= width * 1.02) ?? data.marks.at(-1);
  let free = width;
  const kept = level.toReversed().filter(([share]) => share * width + LABEL_PIXELS <= free && ((free = share * width), true));
  for (const axis of document.querySelectorAll(".axis.live")) {
    axis.replaceChildren(...kept.toReversed().map(([share, label]) => {
      const mark = element("span", label);
      mark.style.left = `${100 * share}%`;
      return mark;
    }));
  }
  byId("load")?.classList.toggle("narrow", width < WEEK_FIGURE_PIXELS * data.weeks);
}

function zoom(name) {
  root.style.setProperty("--track", `${Math.ceil(PIXELS_A_DAY[name] * data.days)}px`);
  document.querySelectorAll("[data-zoom]").forEach((button) => button.setAttribute("aria-pressed", button.dataset.zoom === name));
  drawAxes();
}

byId("tasks").tBodies[0].onclick = (event) => {
  const at = rows.indexOf(event.target.closest("tr"));
  if (at < 0) return;
  if (!event.target.closest(".fold")) return explain(at === chosen ? null : at);
  if (!folded.delete(at)) folded.add(at);
  filter();
};
byId("tasks").onkeydown = (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  let at = rows.indexOf(event.target.closest("tr"));
  if (event.key === "Escape" && chosen !== null) {
    rows[chosen].querySelector(".name").focus();
    explain(null);
  }
  if (!step || at < 0) return;
  do at += step; while (rows[at]?.hidden);
  rows[at]?.querySelector(".name").focus();
  event.preventDefault();
};
const summaries = rows.flatMap((row, at) => (row.classList.contains("summary") ? [at] : []));
byId("fold").hidden = !summaries.length;
byId("fold").onclick = () => {
  if (folded.size) folded.clear();
  else summaries.forEach((at) => folded.add(at));
  filter();
};
for (const id of ["search", "person", "critical"]) byId(id).oninput = filter;
for (const button of document.querySelectorAll("[data-zoom]")) button.onclick = () => zoom(button.dataset.zoom);
addEventListener("resize", drawAxes);
byId("controls").hidden = false;
root.classList.add("scripted");
zoom("fit");
