// Draws a colony at the iteration that the slider chooses.
const { frames, tasks, resources } = data;
const slider = document.getElementById("slider");
const iterations = frames.map((frame) => frame.iteration);
const MOST_CURVES = 30;

function drawTable(frame) {
  const cells = atob(frame.shares);
  const share = (task, resource) => {
    const cell = cells.charCodeAt(task * resources.length + resource);
    return cell === data.unable ? null : cell / (data.unable - 1);
  };
  const z = resources.map((_, resource) => tasks.map((_, task) => share(task, resource)));
  const text = resources.map((name) => tasks.map((task) => plain(`task ${task}, resource ${name}`)));
  Plotly.react("table", [
    {
      type: "heatmap", z, text, zmin: 0, zmax: 1, hoverongaps: false, hovertemplate: "%{text}: %{z:.0%}<extra></extra>",
      colorscale: [[0, "#fff"], [1, data.colours.line]], colorbar: { tickformat: ".0%", thickness: 12 },
    },
    { mode: "markers", x: [...frame.chosen.keys()], y: frame.chosen, marker: { size: 4, color: data.colours.bound }, hoverinfo: "skip" },
  ], {
    font, showlegend: false, plot_bgcolor: "#d9d9d9", height: 90 + resources.length * (resources.length > 25 ? 12 : 22), margin: { t: 25, b: 45 },
    xaxis: { title: { text: "task, by position" }, range: [-0.5, tasks.length - 0.5], showgrid: false, zeroline: false },
    yaxis: {
      title: { text: "resource" }, tickvals: [...resources.keys()], ticktext: resources.map(plain),
      range: [resources.length - 0.5, -0.5], automargin: true, showgrid: false, zeroline: false,
    },
  }, config);
}

function drawCurves(frame) {
  const runs = [...frames[0].entropy.keys()].slice(0, MOST_CURVES).reverse();
  const curves = (key, axis) => runs.map((run) => ({
    x: iterations, y: frames.map((each) => each[key][run]), xaxis: `x${axis}`, yaxis: `y${axis}`, name: `run ${run}`,
    mode: "lines", line: { color: run ? data.colours.task : data.colours.line, width: run ? 1 : 2.5 },
  }));
  const now = (xref) => ({ type: "line", xref, yref: "paper", x0: frame.iteration, x1: frame.iteration, y0: 0, y1: 1, line: { color: data.colours.bound } });
  Plotly.react("curves", [...curves("entropy", ""), ...curves("best", 2)], {
    font, showlegend: false, height: 290, margin: { t: 25, b: 45 }, shapes: [now("x"), now("x2")],
    xaxis: { domain: [0, 0.45], title: { text: "iteration" } }, yaxis: { title: { text: "entropy" }, range: [0, 1.02] },
    xaxis2: { domain: [0.55, 1], title: { text: "iteration" } }, yaxis2: { anchor: "x2", title: { text: `best ${data.measure}` } },
  }, config);
}

function show() {
  const frame = frames[slider.valueAsNumber];
  const best = frame.best.length ? `, best ${data.measure} ${money(frame.best[0])}` : "";
  document.getElementById("caption").textContent = `Iteration ${frame.iteration}: entropy ${frame.entropy[0].toFixed(2)}${best}`;
  drawTable(frame);
  drawCurves(frame);
}

slider.max = frames.length - 1;
slider.addEventListener("input", show);
show();
