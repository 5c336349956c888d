"use strict";
{
  // A wave has a row for each residue: a denominator, then numerators from the highest power down.
  const { first, waves } = JSON.parse(document.getElementById("counts").textContent);
  const input = document.getElementById("sum");
  const MOST_DIGITS = 2000;

  const count = (sum) => {
    if (sum < first.length) return first[Number(sum)];
    let [top, bottom] = [0n, 1n];
    for (const wave of waves) {
      const [denominator, ...numerators] = wave[Number(sum % BigInt(wave.length))].map(BigInt);
      const value = numerators.reduce((value, numerator) => value * sum + numerator, 0n);
      [top, bottom] = [top * denominator + value * bottom, bottom * denominator];
    }
    return String(top / bottom);
  };

  const answer = () => {
    const text = input.value.trim();
    const isGrouped = /^\d{1,3}([ ,_]\d{3})+$/.test(text);
    const digits = isGrouped ? text.replace(/\D/g, "") : text;
    const isSum = /^\d+$/.test(digits) && digits.length <= MOST_DIGITS;
    input.setAttribute("aria-invalid", String(!isSum));
    document.getElementById("answer").textContent = isSum
      ? count(BigInt(digits))
      : `Type a whole number from 0 up, of at most ${MOST_DIGITS} digits.`;
  };

  input.addEventListener("input", answer);
  answer();
}
