// Tiles behind the routes, from a server that the user has named. Without one, nothing is fetched.
class StreetMap {
  static TILE = 256;
  static DEEPEST = 19;
  static MOST_KEPT = 400;

  stored = remembered("localStorage", "tiles");
  server = this.stored.get() ?? {};
  tiles = new Map();

  constructor(maps) {
    this.maps = maps;
    maps.forEach(map => (map.backdrop = this));
  }

  async choose() {
    const dialog = byId("streets-dialog");
    dialog.querySelectorAll("input").forEach(input => (input.value = this.server[input.name] ?? ""));
    const isTemplate = text => /^https?:\/\//i.test(text) && ["{z}", "{x}", "{y}"].every(part => text.includes(part));
    const answer = await ask(dialog, ({ address }) => !address.value.trim() || isTemplate(address.value.trim())
      || refuse(address, "Give an address that starts with http or https and has {z}, {x} and {y} in it."));
    if (!answer) return;
    this.server = answer;
    this.stored.set(answer);
    this.tiles.clear();
    this.maps.forEach(map => map.redraw());
  }

  draw(map, context) {
    if (!this.server.address) return;
    const { left, top, unit } = map.projection;
    const world = map.view.scale / unit;
    const zoom = Math.min(Math.max(Math.round(Math.log2(world / StreetMap.TILE)), 0), StreetMap.DEEPEST);
    const [across, side] = [2 ** zoom, world / 2 ** zoom];
    if (side < StreetMap.TILE / 4) return;

    // The pixel of the world's north-west corner.
    const [originX, originY] = [map.left(-left / unit), map.top(-top / unit)];
    const shown = [];
    context.globalAlpha = 0.6;
    for (let y = Math.max(0, Math.floor(-originY / side)); y < across && originY + y * side < map.height; y++) {
      for (let x = Math.floor(-originX / side); originX + x * side < map.width; x++) {
        const tile = this.tileAt(zoom, ((x % across) + across) % across, y);

        // Whole pixels leave no seams.
        const [[west, east], [north, south]] =
          [[originX, x], [originY, y]].map(([origin, at]) => [at, at + 1].map(edge => Math.round(origin + edge * side)));
        if (tile.naturalWidth) context.drawImage(tile, west, north, east - west, south - north);
        shown.push(tile);
      }
    }
    context.globalAlpha = 1;
    const hasFailed = shown.length > 0 && shown.every(tile => tile.complete && !tile.naturalWidth);
    this.drawCredit(map, context, hasFailed ? "The tile server gives no pictures" : this.server.credit);
  }

  drawCredit(map, context, text) {
    if (!text) return;
    const width = context.measureText(text).width + 12;
    context.fillStyle = "#ffffffcc";
    context.fillRect(map.width - width, 0, width, 18);
    context.fillStyle = "#334155";
    context.fillText(text, map.width - width + 6, 10);
  }

  tileAt(z, x, y) {
    const src = this.server.address.replace(/\{([zxys])\}/g, (_, name) => ({ z, x, y, s: "a" })[name]);
    const redraw = () => this.maps.forEach(map => map.redraw());
    const tile = this.tiles.get(src) ?? element("img", { onload: redraw, onerror: redraw, referrerpolicy: "strict-origin", src });

    // A map keeps its order, so the first is the one that was drawn longest ago.
    this.tiles.delete(src);
    this.tiles.set(src, tile);
    if (this.tiles.size > StreetMap.MOST_KEPT) this.tiles.delete(this.tiles.keys().next().value);
    return tile;
  }
}
