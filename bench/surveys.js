/** A survey as a CSV, its stations spread evenly over ten degrees square. */
export function surveyText(rows) {
  const lines = Array.from({ length: rows }, (_, i) => {
    const [u, v] = [Math.SQRT2, Math.PI].map((step) => (i * step) % 1);
    const values = [(20 + 10 * u).toFixed(6), (10 * v - 30).toFixed(6), (2000 * u * v).toFixed(2)];
    return `${values},${(978_000 + 900 * v).toFixed(3)},S${i}\n`;
  });
  return `longitude,latitude,height_m,gravity_mgal,station\n${lines.join('')}`;
}
