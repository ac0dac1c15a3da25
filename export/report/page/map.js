function startMap() {
  const choice = byId("layer"), pictures = new Map();
  let layers = [], layer;

  // Each image is decoded once, into a canvas whose pixels the tooltip can read.
  function pictureOf(shown) {
    if (!pictures.has(shown)) {
      pictures.set(shown, null);
      const image = new Image();
      image.onload = () => {
        const canvas = Object.assign(document.createElement("canvas"), {width: image.width, height: image.height});
        canvas.getContext("2d", {willReadFrequently: true}).drawImage(image, 0, 0);
        pictures.set(shown, canvas);
        viewer.redraw();
      };
      image.src = shown.image;
    }
    return pictures.get(shown);
  }

  function swatchAt(x, y) {
    const picture = layer?.image && pictureOf(layer);
    if (!picture) return undefined;
    const [left, top, width, height] = layer.box;
    const pixel = picture.getContext("2d").getImageData(
      Math.floor((x - left) / width * picture.width), Math.floor((y - top) / height * picture.height), 1, 1).data;
    const colour = "#" + [...pixel.slice(0, 3)].map(value => value.toString(16).padStart(2, "0")).join("");
    return pixel[3] ? layer.legend.find(swatch => swatch.colour.toLowerCase() === colour) : undefined;
  }

  const viewer = new Viewer(byId("map"), {
    paint(context) {
      layer?.fills?.forEach((fill, area) => {
        if (!fill) return;
        context.fillStyle = layer.legend[fill - 1].colour;
        context.fill(outlines[area], "evenodd");
      });
      const picture = layer?.image && pictureOf(layer);
      context.imageSmoothingEnabled = false;
      if (picture) context.drawImage(picture, ...layer.box);
    },
    describe(area, x, y) {
      const lines = [], swatch = swatchAt(x, y);
      if (area >= 0) lines.push(atlas.areas[area].name, `${words.Farms}: ${atlas.areas[area].farms}`);
      if (layer?.values?.[area]) lines.push(`${layer.unit}: ${layer.values[area]}`);
      if (swatch) lines.push(`${layer.unit}: ${swatch.label}`);
      return lines;
    },
  });

  function showLayer() {
    layer = layers[choice.selectedIndex];
    showLegend(byId("map-legend"), layer?.unit, layer?.legend ?? []);
    byId("map-note").textContent = layer?.note ?? "";
    viewer.tip.hidden = true;
    viewer.redraw();
  }

  choice.addEventListener("change", showLayer);
  onScenario(() => {
    layers = [...atlas.scenarios[chosenScenario()]?.layers ?? [], ...atlas.layers ?? []];
    choice.replaceChildren(...layers.map(each => element("option", each.title)));
    choice.selectedIndex = Math.max(0, layers.findIndex(each => each.name === layer?.name));
    showLayer();
  });
}

if (byId("layer")) startMap();
