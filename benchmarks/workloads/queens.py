# Twin of queens.cie
column = [False] * 33
rising = [False] * 33
falling = [False] * 33


def is_free(row, col):
    return not column[col] and not rising[row + col] and not falling[row - col + 16]


def mark(row, col, taken):
    column[col] = taken
    rising[row + col] = taken
    falling[row - col + 16] = taken


def place(row, n):
    if row > n:
        return 1
    found = 0
    for col in range(1, n + 1):
        if is_free(row, col):
            mark(row, col, True)
            found += place(row + 1, n)
            mark(row, col, False)
    return found


print(place(1, int(input())))
