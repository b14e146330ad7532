// Required and actual pressing from the edition's data. It gives no verdict: only the server does.
// Figures are whole millionths, since a float would round 660 × 0.55 up to 364.
const ONE = 1000000n;

function exact(typed) {
  const [, whole, fraction = ""] = String(typed ?? "").replace(/\s/g, "").replace(",", ".").match(/^(\d{1,9})(?:\.(\d{0,6}))?$/) ?? [];
  if (whole === undefined) throw new RangeError("not a number");
  return BigInt(whole) * ONE + BigInt(fraction.padEnd(6, "0"));
}

const plain = (value) => Number(value) / Number(ONE);
const sum = (values) => values.reduce((total, value) => total + value, 0n);
const greater = (a, b) => (a > b ? a : b);
const per100 = 100n * ONE * ONE;
const roundedUp = (weight, rate) => Number((weight * rate + per100 - 1n) / per100);
const lastReached = (steps, reached) => steps.findLast(([least]) => reached(exact(least)))?.[1];

export function dueMode(wagon, row, modes) {
  const cargo = exact(wagon.cargo_t);
  const perAxle = (tonnes) => exact(tonnes) * BigInt(wagon.axles);
  if (wagon.blocks === "composite") return cargo > perAxle(modes.composite_medium_over) ? "medium" : "empty";
  if (cargo > perAxle(modes.cast_iron_loaded_over)) return "loaded";
  return (row?.medium_with_any_cargo && cargo > 0n) || cargo >= perAxle(modes.cast_iron_medium_from) ? "medium" : "empty";
}

function fromWagons(given, norms) {
  const wagons = given.map((each) => {
    const wagon = { type: "freight", axles: 4, brake_on: true, ...each };
    const row = norms.wagons[wagon.type];
    const coach = row?.by_tare.length > 0;
    const mode = coach || !wagon.blocks ? null : (wagon.mode ?? dueMode(wagon, row, norms.modes));
    const listed = coach ? lastReached(row.by_tare, (least) => exact(wagon.tare_t) >= least) : row?.[wagon.blocks]?.[mode];
    const pressing = exact(wagon.brake_on ? (wagon.pressing_tf ?? listed) : 0);
    return { axles: BigInt(wagon.axles), pressing, mode, blocks: wagon.blocks, gross: exact(wagon.tare_t) + exact(wagon.cargo_t) };
  });
  const composite = wagons.filter((wagon) => wagon.blocks === "composite");
  return {
    weight: sum(wagons.map((wagon) => wagon.gross)),
    groups: wagons,
    hasShare: (percent) => 100n * ONE * BigInt(composite.length) >= percent * BigInt(wagons.length),
    heavierThan: (load) => wagons.some((wagon) => wagon.gross > load * wagon.axles),
    inMedium: composite.every((wagon) => wagon.mode === "medium"),
  };
}

function fromGroups(train) {
  return {
    weight: exact(train.weight_t),
    groups: train.groups.map((group) => ({ axles: BigInt(group.axles), pressing: exact(group.pressing_tf) })),
    hasShare: (percent) => exact(train.composite_percent || 0) >= percent,
    heavierThan: (load) => exact(train.max_axle_load_tf || 0) > load,
    inMedium: true,
  };
}

// The norm, any lower one to fall back on, and whether the tables cover this train at all.
function demandOn(train, makeup, axles, section, norms) {
  let category = norms.trains[train.train];
  if (category.without_electro_pneumatic && !train.electro_pneumatic) category = norms.trains[category.without_electro_pneumatic];
  const fitting = category.rows.find((row) => axles <= (row.axles_to ?? axles));
  const row = fitting ?? category.rows.at(-1);
  const tooHeavy = category.weight_to_t && makeup.weight > exact(category.weight_to_t);
  const gap = !fitting || tooHeavy || exact(section.descent) > exact(row.speeds.at(-1)[0]);
  const [norm, local] = [exact(row.norm), exact(section.local_norm ?? 0)];
  if (local && (gap || local > norm)) return { norm: greater(local, norm), covered: true };
  const rule = norms.composite_norm;
  const allOn = makeup.groups.every((group) => group.pressing > 0n);
  const applies = rule?.train === train.train && allOn && makeup.inMedium && makeup.heavierThan(exact(rule.axle_load_over_tf));
  const lower = applies && lastReached(rule.norms, makeup.hasShare);
  return { norm, lower: lower && greater(exact(lower), local), covered: !gap };
}

function count(train, norms) {
  const section = norms.sections[train.section_id];
  const makeup = train.wagons?.length ? fromWagons(train.wagons, norms) : fromGroups(train);
  const { kind } = norms.trains[train.train];
  // A listed passenger train skips the table, and shows the required figure as its own.
  const listed = kind === "passenger" && train.listed_train && !makeup.groups.length;
  const wagonAxles = listed ? Number(train.axles) : Number(sum(makeup.groups.map((group) => group.axles)));
  const groups = [...makeup.groups];
  let { weight } = makeup;
  if (kind !== "freight" || exact(section.descent) > exact(norms.shortfall.locomotive_counts_over)) {
    const locomotive = norms.locomotives[train.locomotive_id][train.high_speed_mode ? 1 : 0];
    groups.push({ axles: BigInt(locomotive.axles), pressing: exact(locomotive.per_axle_tf) });
    weight += exact(locomotive.mass_t);
  }
  if (!wagonAxles || !weight) return null;
  const actual = sum(groups.map((group) => group.axles * group.pressing));
  const meets = (norm) => listed || actual * 100n * ONE >= weight * norm;
  const demand = demandOn(train, makeup, wagonAxles, section, norms);
  const norm = !meets(demand.norm) && demand.lower && meets(demand.lower) ? demand.lower : demand.norm;
  const { descents_to, handbrake_axles, least_handbrake_axles } = norms.securing;
  const handbrakeRate = kind === "passenger" ? null : handbrake_axles[descents_to.findIndex((top) => exact(section.descent) <= exact(top))];
  const rows = [...Map.groupBy(groups, (group) => group.pressing)].map(([pressing, alike]) => {
    const axles = sum(alike.map((group) => group.axles));
    return { per_axle_tf: plain(pressing), axles: Number(axles), total_tf: plain(pressing * axles) };
  });
  const required = norms.required_rounding === "up" ? roundedUp(weight, norm) : Number((weight * norm + per100 / 2n) / per100);
  return {
    weight_t: plain(weight),
    axles: Number(sum(groups.map((group) => group.axles))) + (listed ? wagonAxles : 0),
    norm_per_100t: plain(norm),
    composite_norm_used: norm < demand.norm,
    required_tf: required,
    actual_tf: listed ? required : plain(actual),
    handbrake_axles_required: handbrakeRate ? roundedUp(makeup.weight, greater(exact(handbrakeRate), exact(least_handbrake_axles))) : null,
    rows: listed ? [] : rows.sort((a, b) => a.per_axle_tf - b.per_axle_tf),
    // What the device can see against handing over a paper. Its absence clears nothing.
    doubt: !demand.covered ? "uncovered" : !meets(norm) ? "short" : makeup.groups.some((group) => !group.pressing) ? "cut_out" : null,
  };
}

// Null until there is enough to count with, and wherever a figure is missing from the tables.
export function provisional(train, norms) {
  try {
    return count(train, norms);
  } catch (error) {
    if (error instanceof RangeError || error instanceof TypeError || error instanceof SyntaxError) return null;
    throw error;
  }
}
