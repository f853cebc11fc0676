/** Questions in plain words, each with the settings that the cookbook gives for it. */

/**
 * @typedef {object} Question
 * @property {string} title
 * @property {string} about
 * @property {string} command
 * @property {Record<string, string>} settings The flags to show first. An empty value leaves one out.
 */

/** The value of a flag that is given with none. */
export const ON = "yes";

/** For those who have not read the manual, these stand in for the help of the command. @type {Record<string, string>} */
export const PLAIN_HELP = {
  "min-arm": "An arm is one copy of a repeat, or one side of a stem",
  "max-gap": "The gap is the loop or spacer between the arms. inf allows any",
  mismatches: "How many pairs of bases may differ between the arms",
  kind: "AAC..GTT is inverted, AAC..CAA mirror, AAC..AAC direct and AAC..TTG complement",
  shuffles: "Try 100, to see which results chance explains",
  seed: "Follow only alignments with so many matches in a row, which is much faster",
  circular: "Search across the origin. With marked, the file decides for each sequence",
};

/** @type {Question[]} */
export const QUESTIONS = [
  {
    title: "Hairpins",
    about: "Exact inverted repeats around a short loop, as in cruciforms and terminators.",
    command: "find",
    settings: { "min-arm": "10", "max-gap": "100", mismatches: "", shuffles: "", circular: "" },
  },
  {
    title: "Imperfect inverted repeats",
    about: "Stems with mismatches and bulges, and the ends of short transposons.",
    command: "align",
    settings: { "min-score": "50", "max-distance": "2k", "min-identity": "", shuffles: "" },
  },
  {
    title: "Repeats in a plasmid",
    about: "Exact copies anywhere on a circle, which may recombine. Check for microsatellites too.",
    command: "find",
    settings: { kind: "inverted,direct", "min-arm": "20", "max-gap": "inf", circular: ON },
  },
  {
    title: "The inverted repeat of a plastome",
    about: "The two long copies, IRa and IRb, with their exact ends.",
    command: "align",
    settings: { "min-score": "1000", "max-distance": "inf", seed: "20", circular: ON },
  },
  {
    title: "Microsatellites",
    about: "Perfect runs of a unit of 1 to 6 bases (SSRs), with the thresholds of MISA.",
    command: "runs",
    settings: { "min-copies": "10,6,5,5,5,5", "min-length": "", "with-letters": ON, circular: "" },
  },
  {
    title: "Tandem repeats",
    about: "Minisatellites and satellites whose copies differ, each with its consensus.",
    command: "tandem",
    settings: { "min-score": "50", "min-period": "", "max-period": "2k", circular: "" },
  },
];
