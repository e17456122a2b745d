// Arithmetic, comparison and truth.
var min = 0 - 2147483647 - 1
print(min - 1, 65536 * 65536, min / (0 - 1), min % (0 - 1), (0 - 7) % 3, 7 % (0 - 3), (0 - 7) / 2)
print(1 <= 1, 2 > 3, 3 >= 3, 'a' < 'ab', 'b' >= 'c', 1 == '1', 1 != 2, null == undefined)
var o = {}
print(o == o, o == {}, o != {}, print == print)
function truth(x) { if (x) { return 'yes' } else { return 'no' } }
print(truth(0), truth(null), truth(''), truth(undefined), truth(0 - 1), truth(o), truth(1 < 2))
print()
print(print('inner'), truth, function () {}, null)
print(9 / 4, 1 + 2 * 5 - 6 / 2, 2147483647 + 2, 'a' == "a", 1 < 2 == 1)
