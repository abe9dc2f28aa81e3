"use strict";
// What the pages' scripts share.
const data = JSON.parse(document.getElementById("data").textContent);
const config = { responsive: true, displaylogo: false, modeBarButtons: [["toImage", "zoom2d", "pan2d", "resetScale2d"]] };
const font = { family: "system-ui, sans-serif", size: 12 };

// Plotly reads a few HTML tags in its labels, so names are escaped.
const plain = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const money = (cost) => cost.toLocaleString("en", { maximumFractionDigits: 6 });
