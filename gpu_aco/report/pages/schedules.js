// Draws the chosen schedule by person and, for a front, the points that choose it.
const choice = document.getElementById("choice");

function drawGantt(schedule) {
  const { tasks, before, seats, resources } = data.projects[schedule.project];
  const critical = new Set(schedule.critical);
  const rows = seats.map((i, seat) => {
    const [id, name] = tasks[i];
    const work = schedule.hours?.[i] ?? tasks[i][2];
    const [percent, lane, lanes] = schedule.lanes?.[seat] ?? [100, 0, 1];
    const start = schedule.starts[i];
    const finish = schedule.finishes?.[i] ?? start + work;
    const row = schedule.assignment[seat];
    const links = before[i].slice(0, 8).map((other) => plain(tasks[other][1] || tasks[other][0]));
    const details = [
      `<b>${plain(`${id} ${name}`)}</b>`,
      `resource ${plain(resources[row])}${percent < 100 ? ` (${percent}%)` : ""}`,
      `hours ${+start.toFixed(2)} to ${+finish.toFixed(2)} (${+work.toFixed(2)})`,
      schedule.dates?.[i],
      links.length && `after ${links.join(", ")}${before[i].length > 8 ? ", …" : ""}`,
      critical.has(id) && "on the critical chain",
    ];
    const colour = critical.has(id) ? data.colours.critical : data.colours.task;
    const width = 0.76 / lanes;
    return { start, hours: finish - start, colour, row: row + (lane + (1 - lanes) / 2) * width, width, label: plain(name || id), details: details.filter(Boolean).join("<br>") };
  });
  const bars = rows.filter((task) => task.hours);
  const gates = rows.filter((task) => !task.hours);
  const of = (list, key) => list.map((task) => task[key]);
  const traces = [
    {
      type: "bar", orientation: "h", width: of(bars, "width"),
      base: of(bars, "start"), x: of(bars, "hours"), y: of(bars, "row"),
      marker: { color: of(bars, "colour"), line: { color: "white", width: 1 } },
      text: bars.length > 3000 ? undefined : of(bars, "label"),
      textposition: "inside", insidetextanchor: "middle", textangle: 0, textfont: { size: 10, color: "#1c1c1c" },
      hovertext: of(bars, "details"), hoverinfo: "text",
    },
    {
      mode: "markers", x: of(gates, "start"), y: of(gates, "row"), cliponaxis: false,
      marker: { symbol: "diamond", size: 10, color: "#555" },
      hovertext: of(gates, "details"), hoverinfo: "text",
    },
  ];
  const names = resources.map((name) => plain(name.length > 28 ? `${name.slice(0, 27)}…` : name));
  Plotly.newPlot("gantt", traces, {
    font, showlegend: false, hovermode: "closest", uniformtext: { mode: "hide", minsize: 9 },
    height: 90 + resources.length * (resources.length > 25 ? 17 : 32), margin: { t: 30, r: 12, b: 45 },
    xaxis: { title: { text: "hours" }, range: [0, schedule.duration || 1], zeroline: false, ...schedule.axis },
    yaxis: {
      title: { text: "resource" }, tickvals: [...names.keys()], ticktext: names, range: [names.length - 0.5, -0.5],
      automargin: true, showgrid: false, zeroline: false, ticklabelstandoff: 6,
    },
  }, config);
}

async function drawFront() {
  const x = data.schedules.map((point) => point.duration);
  const y = data.schedules.map((point) => point.cost);
  const details = x.map((hours, i) => `${hours} hours<br>cost ${money(y[i])}<br>bound ${money(data.bounds[i])}`);
  const chart = await Plotly.newPlot("front", [
    { name: "front", x, y, mode: "markers", marker: { color: data.colours.line, size: x.length > 100 ? 5 : 9 }, hovertext: details, hoverinfo: "text" },
    { name: "lower bound on cost", x, y: data.bounds, mode: "lines", line: { color: data.colours.bound, width: 1.3, dash: "dash" }, hoverinfo: "skip" },
    { name: "shown below", x: [0], y: [0], mode: "markers", marker: { symbol: "circle-open", size: 16, color: "black", line: { width: 2 } }, hoverinfo: "skip" },
  ], {
    font, height: 400, hovermode: "closest", margin: { t: 30, r: 12, b: 45 }, legend: { x: 1, xanchor: "right" },
    xaxis: { title: { text: "duration (hours)" } }, yaxis: { title: { text: "cost" } },
  }, config);
  chart.on("plotly_click", (event) => show(event.points[0].pointIndex));
}

function show(index) {
  const schedule = data.schedules[index];
  choice.selectedIndex = index;
  document.getElementById("caption").textContent = schedule.caption;
  drawGantt(schedule);
  if (data.bounds) Plotly.restyle("front", { x: [[schedule.duration]], y: [[schedule.cost]] }, 2);
}

for (const schedule of data.schedules) choice.add(new Option(schedule.label));
choice.hidden = data.schedules.length < 2;
choice.addEventListener("change", () => show(choice.selectedIndex));
(data.bounds ? drawFront() : Promise.resolve()).then(() => show(data.first ?? 0));
