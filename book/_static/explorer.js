// An explorer's state is the position of each control, and names the picture to show.
document.addEventListener("DOMContentLoaded", () => {
  for (const explorer of document.querySelectorAll(".explorer")) {
    const form = explorer.querySelector("form");
    const picture = explorer.querySelector("img");
    const status = explorer.querySelector(".explorer-status");
    const controls = [...form.querySelectorAll("input, select")];
    const description = picture.alt;
    let wanted;

    const textOf = (control) =>
      control.dataset.texts
        ? JSON.parse(control.dataset.texts)[control.value]
        : control.selectedOptions[0].text;

    const label = () => {
      for (const slider of form.querySelectorAll("input")) {
        slider.nextElementSibling.value = textOf(slider);
        slider.setAttribute("aria-valuetext", textOf(slider));
      }
    };

    const show = async () => {
      label();
      const next = (wanted = new Image());
      next.src = `${explorer.dataset.states}${controls.map((c) => c.value).join("-")}.png`;
      // The old picture stays until the new one is ready, and a late one never replaces a newer.
      const loaded = await next.decode().then(() => true, () => false);
      if (next !== wanted) return;
      status.textContent = loaded ? "" : "This picture could not be loaded. Move a control to retry.";
      if (!loaded) return;
      const settings = controls.map((c) => `${c.getAttribute("aria-label")}: ${textOf(c)}`);
      picture.src = next.src;
      picture.alt = `${description} ${settings.join(", ")}.`;
    };

    form.addEventListener("input", show);
    form.addEventListener("submit", (event) => event.preventDefault());
    label();
    form.hidden = false;
  }
});
