//! As much of a shell as the manual's commands need.

/// The arguments of each call of the program in a script.
///
/// `parallel` gives a call for each of its values, and a job array's index is 1. Variables set for
/// the call are dropped, and so is what follows a `>` or a `|`.
pub fn calls(script: &str) -> Vec<Vec<String>> {
    let script = script.replace("\\\n", " ").replace("$SLURM_ARRAY_TASK_ID", "1");
    let mut calls = Vec::new();
    for line in script.lines().filter(|line| line.contains("veduta ") || line.contains("run.sh ")) {
        let words = shlex::split(line).unwrap_or_else(|| panic!("a quote is open in: {line}"));
        let is_program = |word: &String| ["veduta", "tools/run.sh"].contains(&word.as_str());
        let is_prefix = |word: &String| word == "parallel" || word.contains(['-', '=']);
        let mut words = words.into_iter().skip_while(is_prefix);
        if !words.next().is_some_and(|word| is_program(&word)) {
            continue;
        }
        let words: Vec<_> = words.take_while(|word| word != ">" && word != "|").collect();
        match words.iter().position(|word| word == ":::") {
            Some(end) => calls.extend(words[end + 1..].iter().map(|value| {
                words[..end].iter().map(|word| word.replace("{}", value)).collect::<Vec<_>>()
            })),
            None => calls.push(words),
        }
    }
    calls
}

/// The names in a folder that a word with one `*` matches, or else the word itself.
pub fn expand(word: &str, folder: &std::path::Path) -> Vec<String> {
    let Some((start, end)) = word.split_once('*') else { return vec![word.into()] };
    let names = folder.read_dir().unwrap().map(|it| it.unwrap().file_name().into_string().unwrap());
    names.filter(|name| name.starts_with(start) && name.ends_with(end)).collect()
}

#[test]
fn calls_are_found_behind_continuations_quotes_and_parallel() {
    let script = "A=b veduta render \\\n --set 'show=[a, b]' > log # note\nffmpeg -i veduta out\n\
                  parallel -j1 veduta bench --shard {}/2 ::: 1 2";
    let expected = [
        ["render", "--set", "show=[a, b]"],
        ["bench", "--shard", "1/2"],
        ["bench", "--shard", "2/2"],
    ];
    assert_eq!(calls(script), expected);
}
