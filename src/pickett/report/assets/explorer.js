// Choosing a case, and handing it to the plot, the map and the player.

const study = JSON.parse(byId("study").textContent);
const sampled = new Set(study.sample ? [study.sample.central, ...study.sample.cases] : []);
study.variants.forEach((variant, index) => {
  variant.dots = variant.dots.map(([number, attackers, defenders, retreat, outcome]) => ({
    number,
    attackers,
    defenders,
    retreat,
    outcome: study.outcomes[outcome],
    isTrial: sampled.size > 0 && !sampled.has(number),
    replay: byId(`replay-${index}-${number}`),
  }));
});

const map = new BattleMap();
const player = new Player((moment) => map.show(moment));
const plot = new OutcomePlot(study, study.variants.flatMap((variant) => variant.dots), async (number) => {
  byId("case").value = number;
  await chooseCase();
  if (byId("replay").offsetTop > byId("verdict").offsetTop) {
    byId("verdict").scrollIntoView({ behavior: "smooth" }); // on a phone, the map is out of sight
  }
});
let latestChoice = 0;

function verdict(variant, number, dot) {
  if (variant.failed.includes(number)) {
    return [`Case ${number} failed. `, html("a", { href: "#failures" }, "See why.")];
  }
  if (!Number.isInteger(number) || number < 0 || number >= variant.planned) {
    return [`Choose a case from 0 to ${variant.planned - 1}.`];
  }
  const { attacker, defender } = study.sides;
  const words = [html("strong", {}, `Case ${number}${dot ? `: ${study.labels[dot.outcome]}` : ""}. `)];
  if (dot) {
    words.push(
      `${whole(dot.attackers)} ${attacker} and ${whole(dot.defenders)} ${defender} infantry were left, `,
      `with ${(100 * dot.retreat).toFixed(1)}% of the attackers in retreat. `,
    );
    if (study.winsBy) words.push(`The measure ${study.winsBy} is ${dot.outcome === "attacker"}. `);
    if (variant.unclosed.includes(number)) words.push(html("strong", {}, `But ${study.neverClosed}. `));
    if (study.sample) {
      const { central, name, of } = study.sample;
      words.push(number === central ? `This is ${name}. ` : `This is ${dot.isTrial ? "not counted as " : ""}a battle of ${of}. `);
    }
  }
  if (!dot?.replay) {
    words.push(
      "Its replay is not in this page. To film it, run this in the study’s folder of results:",
      html("code", { class: "command" }, `pickett film ${variant.folder} --case ${number}`),
    );
  }
  return words;
}

async function chooseCase() {
  const choice = ++latestChoice;
  const variant = study.variants[byId("variant").value];
  const number = byId("case").valueAsNumber;
  const dot = variant.dots.find((dot) => dot.number === number);
  const replay = dot?.replay;
  const battle = replay && (await unpackBattle(study.casts[replay.dataset.cast], replay.textContent));
  if (choice !== latestChoice) return;
  player.pause();
  plot.mark(dot);
  byId("verdict").replaceChildren(...verdict(variant, number, dot));
  byId("replay").hidden = byId("rolls").hidden = !battle;
  if (battle) {
    map.load(battle, study.grounds[variant.ground]);
    player.load(battle.times);
  }
}

function chooseVariant() {
  const variant = study.variants[byId("variant").value];
  byId("case").max = variant.planned - 1;
  byId("case").value ||= variant.dots[0]?.number ?? 0;
  plot.show(variant.dots);
  chooseCase();
}

byId("variant").addEventListener("change", chooseVariant);
byId("case").addEventListener("input", chooseCase);
byId("choice").addEventListener("submit", (event) => event.preventDefault());
chooseVariant();
