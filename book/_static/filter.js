// Filters the folded tables of published values on a page that has an element #value-filter.
document.addEventListener("DOMContentLoaded", () => {
  const holder = document.getElementById("value-filter");
  if (!holder) return;
  const verdicts = ["reproduced", "near", "not reproduced", "not run"];
  const form = document.createElement("form");
  form.className = "value-filter";
  form.setAttribute("role", "search");
  form.setAttribute("aria-label", "Published values");
  form.innerHTML = `
    <label>Contains <input name="words" type="search" placeholder="Yang sensitivity"></label>
    <label>Verdict <select name="verdict"><option value="">any</option>
      ${verdicts.map((verdict) => `<option>${verdict}</option>`).join("")}</select></label>
    <label><input name="counted" type="checkbox"> counted values only</label>
    <output name="found" aria-live="polite"></output>`;
  holder.replaceChildren(form);

  // Each paper's name stands before its tables.
  /** @type {{paper: HTMLElement, fold: HTMLDetailsElement, rows: {row: HTMLElement, text: string}[]}[]} */
  const tables = [];
  let paper = holder;
  for (const element of document.querySelectorAll("p.paper, details.folded")) {
    if (!(element instanceof HTMLDetailsElement)) {
      paper = /** @type {HTMLElement} */ (element);
      continue;
    }
    const title = /** @type {Element} */ (element.querySelector("summary")?.cloneNode(true));
    title.querySelector(".counts")?.remove();
    const lines = /** @type {NodeListOf<HTMLTableRowElement>} */ (element.querySelectorAll("tbody tr"));
    const rows = [...lines].map((row) => {
      const texts = [paper, title, ...row.cells].map((part) => part.textContent);
      return { row, text: texts.join(" ").toLowerCase() };
    });
    tables.push({ paper, fold: element, rows });
  }

  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", () => {
    /** @type {string[]} */
    const words = form.words.value.toLowerCase().split(/\s+/).filter(Boolean);
    const verdict = form.verdict.value.replace(" ", "-");
    const counted = form.counted.checked;
    const active = words.length > 0 || verdict !== "" || counted;
    let total = 0;
    for (const { fold, rows } of tables) {
      for (const { row, text } of rows) {
        row.hidden =
          !words.every((word) => text.includes(word)) ||
          (verdict !== "" && !row.querySelector(`.verdict.${verdict}`)) ||
          (counted && row.querySelector("i") !== null);
      }
      const shown = rows.filter(({ row }) => !row.hidden).length;
      fold.hidden = shown === 0;
      fold.open = active;
      total += shown;
    }
    for (const { paper } of tables) {
      paper.hidden = tables.every((table) => table.paper !== paper || table.fold.hidden);
    }
    form.found.value = active ? `${total} found` : "";
  });
});
