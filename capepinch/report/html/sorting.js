// Sorts a table of class "sortable" by the column whose heading is clicked.
(() => {
  const collator = new Intl.Collator(undefined, { numeric: true });
  const key = (cell) => ("value" in cell.dataset ? Number(cell.dataset.value) : cell.textContent.trim());

  function nextOrder(heading) {
    const first = heading.classList.contains("number") ? "descending" : "ascending";
    const other = first === "ascending" ? "descending" : "ascending";
    return heading.getAttribute("aria-sort") === first ? other : first;
  }

  function sort(heading, order) {
    const table = heading.closest("table");
    const sign = order === "ascending" ? 1 : -1;
    const keyed = [...table.tBodies[0].rows].map((row) => [key(row.cells[heading.cellIndex]), row]);
    keyed.sort(([a], [b]) => {
      if (a === "" || b === "") return (a === "") - (b === "");
      return sign * (typeof a === "number" && typeof b === "number" ? a - b : collator.compare(a, b));
    });
    for (const [, row] of keyed) table.tBodies[0].append(row);
    for (const each of heading.parentNode.cells) each.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", order);
  }

  function prepare() {
    for (const heading of document.querySelectorAll("table.sortable th")) {
      if (heading.hasAttribute("aria-sort")) sort(heading, heading.getAttribute("aria-sort"));
      if (heading.querySelector("button")) continue;
      const button = document.createElement("button");
      button.title = "Sort by this column";
      button.append(...heading.childNodes);
      button.addEventListener("click", () => sort(heading, nextOrder(heading)));
      heading.append(button);
    }
  }

  prepare();
  document.addEventListener("refreshed", prepare); // by the workbench
})();
