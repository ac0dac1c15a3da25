function startReplay() {
  const slider = byId("day"), play = byId("play"), choice = byId("outbreak");
  const stages = [[words.Infected, "#d55e00"], [words.Detected, "#0072b2"], [words.Culled, "#8b939b"]];
  let replay, timer;

  function stageOf([, , infected, detected, ended], day) {
    if (ended >= 0 && day >= ended) return 2;
    if (detected >= 0 && day >= detected) return 1;
    return day >= infected ? 0 : -1;
  }

  const viewer = new Viewer(byId("replay"), {
    paintOver(context, scale) {
      const dots = replay.dots ?? [], day = slider.valueAsNumber, radius = (dots.length > 1000 ? 1.8 : 4) / scale;
      for (const stage of [2, 1, 0]) {
        context.fillStyle = stages[stage][1];
        for (const dot of dots) {
          if (stageOf(dot, day) !== stage) continue;
          context.beginPath();
          context.arc(dot[0], dot[1], radius, 0, 2 * Math.PI);
          context.fill();
        }
      }
    },
    describe: area => area >= 0 ? [atlas.areas[area].name] : [],
  });

  function showDay(day) {
    slider.value = day;
    byId("day-number").value = day;
    showLegend(byId("replay-legend"), "", stages.map(([name, colour], stage) =>
      ({colour, label: `${name}: ${replay.counts[day][stage].toLocaleString(document.documentElement.lang)}`})));
    viewer.redraw();
  }

  function pause() {
    timer = clearInterval(timer);
    play.textContent = words.Play;
  }

  function boxAround(dots) {
    const marginKm = 12, xs = dots.map(dot => dot[0]), ys = dots.map(dot => dot[1]);
    const left = Math.min(...xs) - marginKm, top = Math.min(...ys) - marginKm;
    return [left, top, Math.max(...xs) + marginKm - left, Math.max(...ys) + marginKm - top];
  }

  // It opens on the last day, which is also what a printed page shows.
  function showOutbreak() {
    pause();
    replay = atlas.scenarios[chosenScenario()].replays[choice.selectedIndex];
    slider.max = replay.days;
    byId("replay-caption").textContent = replay.caption;
    viewer.frame(replay.dots ? boxAround(replay.dots) : atlas.box);
    showDay(replay.days);
  }

  play.addEventListener("click", () => {
    if (timer) return pause();
    if (slider.valueAsNumber === replay.days) showDay(0);
    play.textContent = words.Pause;
    timer = setInterval(() => slider.valueAsNumber < replay.days ? showDay(slider.valueAsNumber + 1) : pause(),
      Math.min(200, Math.max(30, 12000 / replay.days)));
  });
  slider.addEventListener("input", () => { pause(); showDay(slider.valueAsNumber); });
  choice.addEventListener("change", showOutbreak);
  onScenario(showOutbreak);
}

if (byId("play")) startReplay();
