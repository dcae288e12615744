// The time slider, the clock and the play button.

const PLAY_SECONDS = 20; // for a whole battle

function clockText(seconds) {
  const hundredths = Math.round(100 * seconds);
  return `${Math.floor(hundredths / 6000)} min ${(hundredths % 6000) / 100} s`;
}

class Player {
  slider = byId("time");
  button = byId("play");
  times = [];
  frame = null;

  constructor(onMoment) {
    this.onMoment = onMoment;
    this.slider.addEventListener("input", () => {
      this.pause();
      this.go(this.slider.valueAsNumber);
    });
    this.button.addEventListener("click", () => (this.frame ? this.pause() : this.play()));
  }

  /** Change battles but keep the time, so that cases can be compared at one moment. */
  load(times) {
    const now = this.times[this.slider.valueAsNumber] ?? 0;
    this.times = times;
    this.slider.max = times.length - 1;
    this.go(times.findLastIndex((time) => time <= now));
  }

  go(moment) {
    const text = clockText(this.times[moment]);
    this.slider.value = moment;
    this.slider.setAttribute("aria-valuetext", text);
    byId("clock").value = text;
    this.onMoment(moment);
  }

  play() {
    const last = this.times.length - 1;
    const from = this.slider.valueAsNumber % last;
    let began;
    const advance = (now) => {
      began ??= now;
      const moment = Math.min(from + Math.floor((last * (now - began)) / 1000 / PLAY_SECONDS), last);
      if (moment !== this.slider.valueAsNumber) this.go(moment);
      if (moment < last) this.frame = requestAnimationFrame(advance);
      else this.pause();
    };
    this.button.textContent = "Pause";
    this.frame = requestAnimationFrame(advance);
  }

  pause() {
    cancelAnimationFrame(this.frame);
    this.frame = null;
    this.button.textContent = "Play";
  }
}
