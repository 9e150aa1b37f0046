package dev.freshet.sim;

/**
 * A published result, and the measure that tests it.
 *
 * @param text what is measured, and where: "U_QAU / U_all at 150 clients"
 * @param published as the paper gives it: "13.4%", "40 to 47%", "about a fifth"
 * @param unit written straight after a measured number: "%", " s", or nothing
 * @param reason shown only if the claim does not hold: why the model and the paper differ
 */
public record Claim(String text, String published, Tolerance tolerance, Measure measured, String unit, String reason) {}
