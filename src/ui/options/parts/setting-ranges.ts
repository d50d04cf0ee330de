/** The values that the background accepts, so that a field can refuse others as they are typed. */
export const SETTING_RANGES = {
  correctionWeight: { min: 1, max: 10, step: 1 },
  minimumTokens: { min: 0, max: 1000, step: 1 },
  trainingRounds: { min: 1, max: 20, step: 1 },
  historyDays: { min: 1, max: 3650, step: 1 },
  sizeLimitMb: { min: 1, max: 256, step: 1 },
  backupEveryDays: { min: 1, max: 365, step: 1 },
  bucketSmoothing: { min: 0.01, max: 100, step: 0.01 },
};
