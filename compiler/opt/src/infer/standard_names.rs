//! The names that built-in objects have too. Inference does not follow strings, dates and the like, so one of those
//! may arrive wherever it sees only an object of the script with such a name.

use std::collections::HashSet;
use std::sync::LazyLock;

use jsmelt_ir::Text;

const NAMES: &str = "add apply assign at bind buffer byteLength call catch charAt charCodeAt clear codePointAt concat \
    create delete endsWith entries every exec fill filter finally find findIndex findLast flags flat flatMap forEach from \
    get getDate getDay getFullYear getHours getMinutes getMonth getSeconds getTime has hasOwnProperty includes indexOf \
    join keys lastIndex lastIndexOf length localeCompare map match matchAll max message min name next normalize now \
    padEnd padStart parse pop push reduce reduceRight repeat replace replaceAll return reverse search set shift size \
    slice some sort source splice split startsWith stringify subarray substr substring test then throw toFixed \
    toISOString toJSON toLocaleString toLowerCase toString toUpperCase trim trimEnd trimStart unshift valueOf values";

pub fn is_standard(name: &Text) -> bool {
    static SET: LazyLock<HashSet<Text>> = LazyLock::new(|| NAMES.split(' ').map(Text::from).collect());
    SET.contains(name)
}
