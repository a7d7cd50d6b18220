// Eases reading: the meanings of terms, equations that fit, and figures that a phone can show.
document.addEventListener("DOMContentLoaded", () => {
  const article = document.querySelector(".bd-article");
  if (!article) return; // the search page

  // A term's meaning shows under the pointer, and also under the keyboard's focus.
  const tip = Object.assign(document.createElement("div"), { id: "term-tip", role: "tooltip", hidden: true });
  document.body.append(tip);
  let leaving = 0;
  const hide = () => (leaving = setTimeout(() => (tip.hidden = true), 150));
  tip.addEventListener("pointerenter", () => clearTimeout(leaving));
  tip.addEventListener("pointerleave", hide);
  document.addEventListener("keydown", ({ key }) => key === "Escape" && hide());
  for (const link of article.querySelectorAll("a[title]:has(.std-term)")) {
    const meaning = link.getAttribute("title");
    link.removeAttribute("title");
    link.setAttribute("aria-description", meaning ?? "");
    const show = () => {
      clearTimeout(leaving);
      tip.textContent = meaning;
      tip.hidden = false;
      const { left, top, bottom } = link.getBoundingClientRect(), { offsetWidth, offsetHeight } = tip;
      const room = document.documentElement.clientWidth - offsetWidth - 8;
      tip.style.left = `${scrollX + Math.max(8, Math.min(left, room))}px`;
      tip.style.top = `${scrollY + (bottom + offsetHeight + 8 > innerHeight ? top - offsetHeight - 4 : bottom + 4)}px`;
    };
    for (const event of ["pointerenter", "focus"]) link.addEventListener(event, show);
    for (const event of ["pointerleave", "blur"]) link.addEventListener(event, hide);
  }

  // On a phone a figure keeps a size that can be read, and scrolls. A button shows it whole.
  for (const picture of article.querySelectorAll(".cell_output figure img")) {
    const frame = Object.assign(document.createElement("div"), { className: "figure-frame" });
    const toggle = Object.assign(document.createElement("button"), { type: "button", className: "figure-toggle" });
    const label = (/** @type {boolean} */ whole) =>
      (toggle.textContent = whole ? "Enlarge the figure" : "Swipe to see more, or show it whole");
    label(frame.classList.toggle("whole", picture.matches(".whole")));
    toggle.addEventListener("click", () => label(frame.classList.toggle("whole")));
    picture.replaceWith(frame, toggle);
    frame.append(picture);
  }

  // On a phone the rows of verdicts, and of wide tables of prose, become cards whose cells name their columns.
  const isProse = (/** @type {Element} */ cell) => (cell.textContent ?? "").length > 30;
  for (const table of article.querySelectorAll(".comparison table, table.table:not([data-value$=headlines] *)")) {
    const headings = [...table.querySelectorAll("thead th")].map((cell) => cell.textContent ?? "");
    if (table.matches(".table") && (headings.length < 3 || ![...table.querySelectorAll("td")].some(isProse))) continue;
    table.classList.add("cards");
    for (const cell of table.querySelectorAll("td")) {
      if (cell.textContent?.trim()) cell.dataset.column = headings[cell.cellIndex];
    }
  }

  // An equation that is too wide shrinks, and whatever scrolls can be reached by the keyboard.
  const SMALLEST = 70; // percent
  const fit = () => {
    for (const formula of /** @type {NodeListOf<HTMLElement>} */ (article.querySelectorAll("div.math"))) {
      formula.style.fontSize = "";
      const needed = formula.querySelector("mjx-math")?.getBoundingClientRect().width ?? 0;
      const room = formula.clientWidth;
      if (needed > room + 1) formula.style.fontSize = `${Math.max(SMALLEST, Math.floor((99 * room) / needed))}%`;
    }
    for (const box of article.querySelectorAll(".figure-frame, .text_html, .text_html div, pre, div.math, .output")) {
      const scrolls = box.scrollWidth > box.clientWidth + 1 || box.scrollHeight > box.clientHeight + 1;
      if (scrolls && /auto|scroll/.test(getComputedStyle(box).overflow)) box.setAttribute("tabindex", "0");
    }
  };
  new ResizeObserver(() => requestAnimationFrame(fit)).observe(article);
  addEventListener("load", () => (globalThis.MathJax?.startup?.promise ?? Promise.resolve()).then(fit));
});
