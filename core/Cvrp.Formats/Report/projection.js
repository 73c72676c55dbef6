// Lays a plan's places into a box of 1,000 units with y growing downwards. The globe is in Web Mercator, as map tiles are.
class Projection {
  static EQUATOR_KM = 40075.017;

  constructor(plan) {
    this.isGeographic = plan.isGeographic;
    this.meridian = plan.x[0];
    const [[left, right], [top, bottom]] = [rangeOf(plan.x.map(x => this.east(x))), rangeOf(plan.y.map(y => this.south(y)))];
    Object.assign(this, { left, top, unit: (Math.max(right - left, bottom - top) || (this.isGeographic ? 1e-4 : 1)) / 1000 });
  }

  // On the globe these are shares of the world's side. Counting from the depot keeps a day whole across the 180th meridian.
  east(x) {
    return this.isGeographic ? (x - 360 * Math.round((x - this.meridian) / 360)) / 360 + 0.5 : x;
  }

  south(y) {
    return this.isGeographic ? 0.5 - Math.asinh(Math.tan((Math.min(Math.max(y, -89.9), 89.9) * Math.PI) / 180)) / (2 * Math.PI) : -y;
  }

  x(x) {
    return (this.east(x) - this.left) / this.unit;
  }

  y(y) {
    return (this.south(y) - this.top) / this.unit;
  }

  // The way back, to x and y or to longitude and latitude.
  placeOf(x, y) {
    const [east, south] = [this.left + x * this.unit, this.top + y * this.unit];
    return this.isGeographic
      ? [(east - Math.floor(east) - 0.5) * 360, (Math.atan(Math.sinh((0.5 - south) * 2 * Math.PI)) * 180) / Math.PI]
      : [east, -south];
  }

  kmPerUnit(y) {
    return this.unit * Projection.EQUATOR_KM * Math.cos((this.placeOf(0, y)[1] * Math.PI) / 180);
  }
}
