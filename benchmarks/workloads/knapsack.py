# Twin of knapsack.cie
def main():
    best = [[0] * 1001 for _ in range(101)]
    seed, check = 1, 0
    for rep in range(int(input())):
        for thing in range(1, 101):
            seed = (seed * 75 + 74) % 65537
            weight, worth = seed % 60 + 1, seed % 97
            for room in range(1001):
                if weight > room:
                    best[thing][room] = best[thing - 1][room]
                else:
                    best[thing][room] = max(best[thing - 1][room], best[thing - 1][room - weight] + worth)
        check = (check * 31 + best[100][1000]) % 1000003
    print(check)


main()
