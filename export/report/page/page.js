const byId = id => document.getElementById(id);
const scenarioChoice = byId("scenario");
const chosenScenario = () => scenarioChoice ? scenarioChoice.selectedIndex : -1;

// Users' text only ever goes in as textContent.
function element(tag, text) {
  const made = document.createElement(tag);
  made.textContent = text;
  return made;
}

function showLegend(target, title, swatches) {
  target.replaceChildren(...(title ? [element("b", title)] : []), ...swatches.map(swatch => {
    const item = element("span", swatch.label), chip = element("i", "");
    chip.style.background = swatch.colour;
    item.prepend(chip);
    return item;
  }));
}

function onScenario(update) {
  scenarioChoice?.addEventListener("change", update);
  update();
}

onScenario(() => {
  for (const block of document.querySelectorAll("[data-scenario]")) {
    block.hidden = Number(block.dataset.scenario) !== chosenScenario() + 1;
  }
});
byId("print").addEventListener("click", () => window.print());
window.addEventListener("beforeprint", () => document.querySelectorAll("details").forEach(details => { details.open = true; }));
