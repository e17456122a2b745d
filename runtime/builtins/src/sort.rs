//! A stable sort whose comparison may fail or contradict itself, as a script's can. The standard
//! library's sorts allow neither.

/// Runs up to this long are sorted by binary insertion, which compares least.
const SHORT_RUN: usize = 16;

/// Sorts so that no item is `less` than one before it. After an error the order is unspecified.
pub fn merge_sort<T: Copy, E>(
    items: &mut [T],
    less: &mut impl FnMut(T, T) -> Result<bool, E>,
) -> Result<(), E> {
    sort_with(items, &mut Vec::new(), less)
}

fn sort_with<T: Copy, E>(
    items: &mut [T],
    scratch: &mut Vec<T>,
    less: &mut impl FnMut(T, T) -> Result<bool, E>,
) -> Result<(), E> {
    if items.len() <= SHORT_RUN {
        return insertion_sort(items, less);
    }
    let middle = items.len() / 2;
    sort_with(&mut items[..middle], scratch, less)?;
    sort_with(&mut items[middle..], scratch, less)?;
    if !less(items[middle], items[middle - 1])? {
        return Ok(());
    }
    scratch.clear();
    scratch.extend_from_slice(&items[..middle]);
    let (mut left, mut right, mut next) = (0, middle, 0);
    while left < middle && right < items.len() {
        // Written without a branch, which on unsorted data is mispredicted half the time.
        let take_right = less(items[right], scratch[left])?;
        items[next] = std::hint::select_unpredictable(take_right, items[right], scratch[left]);
        right += usize::from(take_right);
        left += usize::from(!take_right);
        next += 1;
    }
    items[next..right].copy_from_slice(&scratch[left..]);
    Ok(())
}

fn insertion_sort<T: Copy, E>(
    items: &mut [T],
    less: &mut impl FnMut(T, T) -> Result<bool, E>,
) -> Result<(), E> {
    let mut sorted = 1;
    while sorted < items.len() && !less(items[sorted], items[sorted - 1])? {
        sorted += 1;
    }
    for end in sorted..items.len() {
        let item = items[end];
        let (mut low, mut high) = (0, end);
        while low < high {
            let middle = (low + high) / 2;
            let before = less(item, items[middle])?;
            (low, high) = std::hint::select_unpredictable(before, (low, middle), (middle + 1, high));
        }
        items.copy_within(low..end, low + 1);
        items[low] = item;
    }
    Ok(())
}
