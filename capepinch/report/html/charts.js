// Draws each figure from the JSON inside it, and fits the charts to the paper when the page is printed.
(() => {
  const PAPER = 680; // pixels between the margins of A4 and of US Letter
  const FINE = 850; // charts are drawn this wide and then reduced, so that two fit on a sheet
  const TALLEST = 860; // a higher chart is reduced to fit one sheet, as long as it stays legible
  const LULL = 1000; // ms
  const plots = () => [...document.querySelectorAll("figure .plot")];

  if (!window.Plotly) {
    for (const plot of plots()) {
      plot.removeAttribute("style");
      plot.textContent = "This chart needs the plotly file that was saved beside the report.";
    }
    return;
  }

  // On a touch screen, a finger on a chart must scroll the page, not zoom the chart.
  const touch = matchMedia("(pointer: coarse)").matches;
  const drawn = new Map(); // the JSON that each plot shows
  const jsonOf = (plot) => plot.closest("figure").querySelector("script").textContent;
  const outdated = () => plots().filter((plot) => drawn.get(plot) !== jsonOf(plot));

  function draw(plot) {
    drawn.set(plot, jsonOf(plot));
    const { data, layout } = JSON.parse(jsonOf(plot));
    Plotly.react(plot, data, touch ? { ...layout, dragmode: false } : layout, {
      responsive: true,
      displaylogo: false,
      displayModeBar: touch ? false : "hover",
      modeBarButtons: [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
      toImageButtonOptions: { filename: plot.closest("figure").id, scale: 2 },
    });
  }

  // When the workbench has changed the page, the charts in sight are drawn at once. The others wait for a lull.
  let timer;
  function catchUp() {
    for (const plot of outdated()) {
      const { top, bottom } = plot.getBoundingClientRect();
      if (bottom > 0 && top < innerHeight) draw(plot);
    }
    clearTimeout(timer);
    timer = setTimeout(function next() {
      const [plot] = outdated();
      if (plot) draw(plot);
      timer = plot && setTimeout(next, 30);
    }, LULL);
  }
  addEventListener("scroll", () => timer && catchUp());
  document.addEventListener("refreshed", () => {
    for (const plot of drawn.keys()) if (!plot.isConnected && drawn.delete(plot)) Plotly.purge(plot);
    catchUp();
  });
  plots().forEach(draw);

  addEventListener("beforeprint", () => {
    outdated().forEach(draw);
    for (const plot of plots()) {
      const width = Math.max(FINE, parseFloat(plot.style.minWidth));
      const height = parseFloat(plot.style.height);
      const zoom = Math.min(PAPER / width, TALLEST / height >= 0.5 ? TALLEST / height : 1);
      plot.style.setProperty("--print-zoom", zoom);
      Plotly.relayout(plot, { width: PAPER / zoom, height });
    }
  });
  addEventListener("afterprint", () => {
    for (const plot of plots()) Plotly.relayout(plot, { width: null, autosize: true });
  });
})();
