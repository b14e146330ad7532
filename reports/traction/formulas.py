"""The formulas that a report prints, after the Rules of Traction Calculations (1985)."""

from depot.text import text

_UNITS = text(
    "v, km/h; P and Q, the masses of locomotives and wagons, t; q, t per axle; i, ‰; specific forces, kgf/t.",
    "v — км/ч; P и Q — массы локомотивов и состава, т; q — т на ось; i — ‰; удельные силы — кгс/т.",
)
RESISTANCE = (
    _UNITS,
    text(
        "Basic resistance w = a + b·v + c·v², by the wagons' axles, bearings and load, weighed by mass. "
        "Loaded, on roller bearings and jointed track: w″ = 0.7 + (3 + 0.1v + 0.0025v²)/q.",
        "Основное сопротивление w = a + b·v + c·v² по числу осей, подшипникам и загрузке, среднее по массе. "
        "Гружёные вагоны на роликах, звеньевой путь: w″ = 0,7 + (3 + 0,1v + 0,0025v²)/q.",
    ),
    text(
        "Starting: 28/(q + 7) on roller bearings, 142/(q + 7) on plain. A curve: 700/R.",
        "При трогании: 28/(q + 7) на роликах, 142/(q + 7) на подшипниках скольжения. Кривая: 700/R.",
    ),
)
EFFORT = text(
    "Effort between the curve's points: F = F₁·(v/v₁)^n. Specific effort f = 1000F/(9.81(P + Q)), F in kN.",
    "Сила тяги между точками характеристики: F = F₁·(v/v₁)^n. Удельная f = 1000F/(9,81(P + Q)), F — кН.",
)
MASS = (
    text(
        "On the ruling grade, at the rated speed: Q = (1000F/9.81 − P(w′ + i))/(w″ + i).",
        "На расчётном подъёме при расчётной скорости: Q = (1000F/9,81 − P(w′ + i))/(w″ + i).",
    ),
    text(
        "At starting: Q = 1000F/(9.81(w + i)) − P. Couplers bear 932 kN starting and 1,275 kN running.",
        "При трогании: Q = 1000F/(9,81(w + i)) − P. Автосцепка: 932 кН при трогании, 1275 кН в движении.",
    ),
    text(
        "The siding holds the wagons, the locomotives and 10 m.", "Длина поезда: вагоны, локомотивы и 10 м."
    ),
)
MOMENTUM = text(
    "A steeper grade is taken on momentum if the train leaves it at the rated speed or more, "
    "pulling no harder than the rated force.",
    "Более крутой подъём проходят с разгона, если скорость в его конце не ниже расчётной "
    "при силе тяги не выше расчётной.",
)
BRAKE_FORCE = text(
    "b = 1000·θ·φ, with θ = Σ pressing / mass, by 1 in emergency, 0.8 in full service, 0.5 in service "
    "(0.6 passenger), 0.3 regulating. Cast iron: φ = 0.27(v + 100)/(5v + 100); phosphorous: 0.30 for 0.27; "
    "composite: φ = 0.36(v + 150)/(2v + 150).",
    "b = 1000·θ·φ, где θ = Σ нажатий / масса, с долей 1 при экстренном торможении, 0,8 при полном служебном, "
    "0,5 при служебном (0,6 для пассажирских), 0,3 при регулировочном. Чугунные колодки: "
    "φ = 0,27(v + 100)/(5v + 100); фосфористые: 0,30 вместо 0,27; композиционные: 0,36(v + 150)/(2v + 150).",
)
STOPPING = (
    text("S = 0.278·v·t + ∫ 8.335·v·dv/(b + w + i).", "S = 0,278·v·t + ∫ 8,335·v·dv/(b + w + i)."),
    text(
        "Preparation t, s: 7 − 10i/b to 200 axles, 10 − 15i/b to 300, 12 − 18i/b beyond; passenger 4 − 5i/b; "
        "electro-pneumatic 2 − 3i/b; handbrakes 60; the autostop adds 14. An ascent counts as level.",
        "Время подготовки t, с: 7 − 10i/b до 200 осей, 10 − 15i/b до 300, далее 12 − 18i/b; пассажирские "
        "4 − 5i/b; ЭПТ 2 − 3i/b; ручные тормоза 60; автостоп добавляет 14. Подъём считается площадкой.",
    ),
)
RUN = (
    *RESISTANCE,
    EFFORT,
    BRAKE_FORCE,
    text(
        "dv/dt = 120(f − w − b − i), km/h per hour. A limit holds until the tail clears it. "
        "Limits and stops are met by service braking.",
        "dv/dt = 120(f − w − b − i), км/ч за час. Ограничение действует до прохода хвоста поезда. "
        "Перед ограничениями и остановками — служебное торможение.",
    ),
    text(
        "Fuel = G·t under power + g·t at idle. Energy = ∫ U·I·dt + own needs, or work at the rim / 0.83.",
        "Топливо = G·t в тяге + g·t на холостом ходу. Энергия = ∫ U·I·dt + собственные нужды "
        "или работа на ободе / 0,83.",
    ),
)
HEATING = text(
    "Overheat: dτ/dt = (τ∞(I) − τ)/T, brought to the air's temperature, and by 1.1 with snow guards.",
    "Перегрев: dτ/dt = (τ∞(I) − τ)/T с приведением к температуре воздуха; при снегозащите — × 1,1.",
)
BALANCING = text(
    "Balancing speeds: each element at the speed where f − w = i, or at its limit; "
    "2 min to start (passenger 1) and 1 min to stop.",
    "Равновесные скорости: каждый элемент — со скоростью, при которой f − w = i, не выше допускаемой; "
    "2 мин на разгон (пассажирским 1) и 1 мин на замедление.",
)
CARD = text(
    "The card is the cheapest run on time among those that hold one speed under power, and coast down to "
    "one speed before each braking or descent.",
    "Карта — самый экономный из режимов с заданным временем хода, в которых тягой держат одну скорость, "
    "а перед торможением или спуском идут на выбеге до одной скорости.",
)
STRAIGHTENING = (
    text(
        "Neighbours of one sign merge at i = Σ(i·S)/ΣS while each has S ≤ 2000/|Δi|. "
        "Curves add 700·Σ(S/R)/ΣS.",
        "Соседние элементы одного знака спрямляют: i = Σ(i·S)/ΣS, пока у каждого S ≤ 2000/|Δi|. "
        "Кривые добавляют 700·Σ(S/R)/ΣS.",
    ),
    text(
        "Stations, the steepest ascent and descent, and changes of limit are not merged.",
        "Станции, наибольшие подъём и спуск и элементы с разными ограничениями не спрямляют.",
    ),
)
WAGON_BRAKE = (
    text(
        "OSJD R 543/1: ψ = (0.17 − 0.0015(q − 5))(v + 81)/(2.4v + 81). "
        "The highest ratio is the lesser of ψ/φ at 20 and 90 km/h.",
        "ОСЖД Р 543/1: ψ = (0,17 − 0,0015(q − 5))(v + 81)/(2,4v + 81). "
        "Наибольший коэффициент — меньшее из ψ/φ при 20 и 90 км/ч.",
    ),
    text(
        "The cast-iron equivalent stops in the same distance from 90 km/h on a descent of 6 ‰.",
        "Пересчёт на чугун — по равному тормозному пути с 90 км/ч на спуске 6 ‰.",
    ),
)
