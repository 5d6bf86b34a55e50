# Twin of maps.kpcn
def main():
    n = int(input())
    names = []
    for i in range(0, 1000):
        names.append("key" + str(i))
    seed = 1
    check = 0
    for rep in range(0, n):
        by_number = {}
        by_name = {}
        for i in range(0, 5000):
            seed = (seed * 75 + 74) % 65537
            key = seed % 1000
            by_number[key] = by_number.get(key, 0) + 1
            name = names[key]
            if name in by_name:
                by_name[name] += key
            else:
                by_name[name] = key
        for key in by_number:
            check = (check + by_number[key] * by_name[names[key]]) % 1000003
    print(check)


main()
