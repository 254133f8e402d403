// The three published studies once more, as plain arithmetic. It shares no code with Leeway, and reads none of the examples.
import { clopperPearson, lastWhere } from '../e2e/plain-figures.js';

const sum = (terms) => terms.reduce((total, term) => total + term, 0);

const RESERVE = { risk_managed: 0.05816, risk_unmanaged: 0.1, detection: 0.78193, worth: 175.133 };
export const RESERVE_RANGES = {
  risk_managed: [0.04, 0.08],
  risk_unmanaged: [0.08, 0.12],
  detection: [0.6, 0.9],
  worth: [140, 210],
};

/** The value of managing for 10 years and then surveying, by value iteration over the years since the last sighting. */
export function reserveValue(changes = {}, surveying = 2) {
  const { risk_managed, risk_unmanaged, detection, worth } = { ...RESERVE, ...changes };
  const years = [
    ...Array(10).fill({ cost: 18.784, risk: risk_managed, sighting: 0.01 }),
    ...Array(surveying).fill({ cost: 10.84, risk: risk_unmanaged, sighting: detection }),
    { cost: 0, risk: risk_unmanaged, sighting: 0.01 },
  ];
  let values = years.map(() => ({ extant: 0, extinct: 0 }));
  for (let round = 0; round < 300; round++) {
    values = years.map(({ cost, risk, sighting }, year) => {
      const unseen = values[Math.min(year + 1, years.length - 1)];
      const surviving = sighting * values[0].extant + (1 - sighting) * unseen.extant;
      return {
        extant: worth - cost + 0.95 * (risk * unseen.extinct + (1 - risk) * surviving),
        extinct: -cost + 0.95 * unseen.extinct,
      };
    });
  }
  return values[0].extant;
}

/** The least value at the corners of the box that covers this share of the ranges. */
function worstReserveValue(share) {
  const corners = Object.entries(RESERVE_RANGES).reduce(
    (found, [name, ends]) =>
      found.flatMap((corner) =>
        ends.map((end) => ({ ...corner, [name]: RESERVE[name] + share * (end - RESERVE[name]) })),
      ),
    [{}],
  );
  return Math.min(...corners.map((corner) => reserveValue(corner)));
}

const leadOverThirdSurvey = (changes = {}) => reserveValue(changes, 2) - reserveValue(changes, 3);
export const THIRD_SURVEY_SWITCH = lastWhere((detection) => leadOverThirdSurvey({ detection }) < 0);

/** The expected utilities of the three strategies, by folding back the decision tree. */
function strategies(prevalence = 0.4) {
  const utility = (death, severe, moderate) =>
    (1 - death) * severe * 0.02 + (1 - death) * (1 - severe) * (moderate * 0.8 + (1 - moderate));
  const herpes = { treated: utility(0.441, 0.2664, 0.4), untreated: utility(0.7, 0.333, 0.5) };
  const other = {
    treated: utility(1 - 0.82 * 0.996, 1 - 0.878 * 0.99, 1 - 0.861 * 0.98),
    untreated: utility(0.18, 0.122, 0.139),
  };
  const treating = (ofHerpes, ofOthers) =>
    prevalence * (ofHerpes * herpes.treated + (1 - ofHerpes) * herpes.untreated) +
    (1 - prevalence) * (ofOthers * other.treated + (1 - ofOthers) * other.untreated);
  return { all: treating(1, 1), none: treating(0, 0), biopsy: utility(0.004, 0.01, 0.03) * treating(0.95, 0.01) };
}

const leadOf = (own, rival, prevalence?) => strategies(prevalence)[own] - strategies(prevalence)[rival];

/** Where the lead, which is linear in the prevalence, is 0. */
export function prevalenceSwitch(own, rival) {
  const [never, always] = [leadOf(own, rival, 0), leadOf(own, rival, 1)];
  return never / (never - always);
}

function choice(own, rival) {
  const winsAlways = leadOf(own, rival, 0) > 0 && leadOf(own, rival, 1) > 0;
  return [leadOf(own, rival), winsAlways ? 1 : 0.4 - prevalenceSwitch(own, rival)];
}

const CROSS_TRACK = [
  [101, 145, 152, 0, 0],
  [11, 992, 1686, 4, 0],
  [0, 40, 3440, 604, 0],
  [0, 4, 1119, 2173, 8],
  [0, 0, 151, 254, 224],
];
const HEADING = [
  [2010, 91, 0],
  [2139, 4748, 148],
  [211, 744, 1017],
];
const rangesBy = (rangeOf) =>
  [CROSS_TRACK, HEADING].map((matrix) => matrix.map((row) => row.map((count) => rangeOf(count, sum(row)))));
const SHARES = rangesBy((count, total) => [count / total, count / total]);
// The 25 + 9 cells share the risk of 5%, and each has two tails.
const INTERVALS = rangesBy((count, total) => clopperPearson(count, total, 0.05 / 34 / 2));

/** The least chance of staying on the taxiway. At each step, nature gives all that it may to the worst estimates. */
function taxiChance(steps, [crossTrack, heading], delta) {
  const known = new Map();
  function afterSteering(cte, he, left) {
    if (Math.abs(cte) > 2 || Math.abs(he) > 1) return 0;
    if (left === 0) return 1;
    const key = `${cte} ${he} ${left}`;
    if (known.has(key)) return known.get(key);
    const estimates = crossTrack[cte + 2].flatMap((first, offset) =>
      heading[he + 1].map((second, angle) => {
        const turn = Math.sign(-Math.sign(offset - 2) - (angle - 1));
        return {
          low: Math.max(0, first[0] * second[0] - delta),
          high: first[1] * second[1] + delta,
          value: afterSteering(cte + he + turn, he + turn, left - 1),
        };
      }),
    );
    let [chance, free] = [0, 1 - sum(estimates.map(({ low }) => low))];
    for (const { low, high, value } of estimates.sort((a, b) => a.value - b.value)) {
      const extra = Math.min(free, high - low);
      chance += (low + extra) * value;
      free -= extra;
    }
    known.set(key, chance);
    return chance;
  }
  return afterSteering(0, 0, steps - 1);
}

export const supportedTaxiChance = (steps) => taxiChance(steps, INTERVALS, 0);
const taxiAnswer = (steps) => [
  taxiChance(steps, SHARES, 0),
  lastWhere((delta) => taxiChance(steps, INTERVALS, delta) >= 0.8),
];

/** Each block's nominal value and δ. */
export const STUDY_ANSWERS = {
  'encephalitis.leeway': {
    TreatOrNot: choice('all', 'none'),
    TreatOrTest: choice('all', 'biopsy'),
    TestOrNot: choice('biopsy', 'none'),
  },
  'sumatran-tiger.leeway': {
    Doubts: [reserveValue(), lastWhere((share) => worstReserveValue(share) >= 0.8 * reserveValue())],
    ThirdSurvey: [leadOverThirdSurvey(), RESERVE.detection - THIRD_SURVEY_SWITCH],
  },
  'taxinet.leeway': {
    Safe: taxiAnswer(4),
    Longer: { points: [5, 6, 7, 8].map((steps) => [...taxiAnswer(steps), { steps }]) },
  },
};
