/** A message as the fit sees it. `values` go with the priors, by their place. */
export interface Case {
  values: readonly number[];
  isPositive: boolean;
  weight: number;
}

/** What a coefficient is taken to be without evidence, and how firmly. */
export interface Prior {
  value: number;
  strength: number;
  /** Newton's method overshoots where the two kinds lie far apart. */
  maxStep: number;
}

/** The share of labels that may be wrong. A case far on the wrong side then barely moves the fit. */
const WRONG_LABELS = 0.005;
const MAX_STEPS = 50;
const CLOSE_ENOUGH = 1e-3;

/** Logistic regression. The values times the result are the log odds of a positive, were both kinds equally common. */
export function fitLogistic(cases: readonly Case[], priors: readonly Prior[]): number[] {
  const mass = (side: boolean): number =>
    cases.reduce((sum, { isPositive, weight }) => (isPositive === side ? sum + weight : sum), 1);
  const baseRate = Math.log(mass(true) / mass(false));
  const size = priors.length;
  let fitted = priors.map(({ value }) => value);
  for (let round = 0; round < MAX_STEPS; round++) {
    // A row for each coefficient: the curvatures, and then the gradient.
    const rows = priors.map(({ value, strength }, i) => {
      const row = new Float64Array(size + 1);
      row[i] = strength;
      row[size] = strength * (value - (fitted[i] as number));
      return row;
    });
    for (const each of cases) addCase(rows, each, fitted, baseRate);
    const steps = solved(rows);
    const share = Math.min(1, ...priors.map(({ maxStep }, i) => maxStep / Math.abs(steps[i] as number)));
    fitted = fitted.map((value, i) => value + share * (steps[i] as number));
    if (steps.reduce((sum, step) => sum + Math.abs(step), 0) < CLOSE_ENOUGH) break;
  }
  return fitted;
}

/** `values` may end early, where the rest is zero. */
function addCase(rows: Float64Array[], each: Case, fitted: readonly number[], baseRate: number): void {
  const { values, isPositive, weight } = each;
  const sign = isPositive ? 1 : -1;
  let logOdds = baseRate;
  for (let i = 0; i < values.length; i++) logOdds += (values[i] as number) * (fitted[i] as number);
  const chance = 1 / (1 + Math.exp(-sign * logOdds));
  const rightlyLabelled = (1 - WRONG_LABELS) * chance;
  const trust = rightlyLabelled / (rightlyLabelled + WRONG_LABELS * (1 - chance));
  const pull = weight * sign * (trust - chance);
  const curve = weight * chance * (1 - chance);
  for (let i = 0; i < values.length; i++) {
    const value = values[i] as number;
    if (value === 0) continue;
    const row = rows[i] as Float64Array;
    for (let j = 0; j < values.length; j++)
      row[j] = (row[j] as number) + curve * value * (values[j] as number);
    row[rows.length] = (row[rows.length] as number) + pull * value;
  }
}

/** Gauss-Jordan elimination. The priors keep the diagonal positive. */
function solved(rows: Float64Array[]): number[] {
  rows.forEach((pivot, i) => {
    for (const row of rows) {
      const factor = row === pivot ? 0 : (row[i] as number) / (pivot[i] as number);
      for (let j = i; factor !== 0 && j < row.length; j++)
        row[j] = (row[j] as number) - factor * (pivot[j] as number);
    }
  });
  return rows.map((row, i) => (row[rows.length] as number) / (row[i] as number));
}
