// The model of docs/model.md and the objective of docs/objective.md for TMB, whose derivatives are
// exact. It covers one population in any areas and sexes, one season and a first age of 1, with
// empirical weights, logistic ogives and Beverton-Holt recruitment. tmb.R lays out the data.
//
// Every parameter's values are in one vector, `value`, and the integer matrices say where:
// [cell, year], with age fastest, then area, then sex. A gear's years follow the last gear's.
#include <TMB.hpp>

template <class Type> Type ogive(Type age, Type a50, Type slope)
{
    return 1.0 / (1.0 + exp(-(age - a50) / slope));
}

// SDD eq. 44.
template <class Type> Type beverton_holt(Type spawners, Type unfished, Type r0, Type h)
{
    return 4.0 * h * r0 * spawners / (unfished * (1.0 - h) + spawners * (5.0 * h - 1.0));
}

// Solves a x = b in place. The plus group's matrix has a dominant diagonal, so needs no pivots.
template <class Type> void eliminate(matrix<Type> a, vector<Type> &b)
{
    for (int k = 0; k < b.size(); k++) {
        for (int i = 0; i < b.size(); i++) {
            Type factor = i == k ? Type(0) : a(i, k) / a(k, k);
            for (int j = 0; j < b.size(); j++) a(i, j) -= factor * a(k, j);
            b(i) -= factor * b(k);
        }
    }
    for (int i = 0; i < b.size(); i++) b(i) /= a(i, i);
}

template <class Type> Type objective_function<Type>::operator()()
{
    DATA_INTEGER(ages); DATA_INTEGER(areas); DATA_INTEGER(sexes); DATA_INTEGER(years);
    DATA_INTEGER(fleets); DATA_INTEGER(gears);
    DATA_VECTOR(given);
    DATA_IMATRIX(freed);  // [parameter, (slot, scale, the reference slot of its row)]
    DATA_MATRIX(ends);    // of the logit scale
    DATA_IMATRIX(m); DATA_IMATRIX(weight); DATA_IMATRIX(spawning_time);
    DATA_IMATRIX(mature_a50); DATA_IMATRIX(mature_slope);
    DATA_IMATRIX(r0); DATA_IMATRIX(steepness); DATA_IMATRIX(female_fraction);
    DATA_IMATRIX(deviation); DATA_IMATRIX(sigma); DATA_INTEGER(bias_correction);
    DATA_IMATRIX(movement); DATA_IMATRIX(distribution);  // the first entry of the cell's row
    DATA_IMATRIX(a50); DATA_IMATRIX(slope); DATA_IMATRIX(time);
    DATA_IMATRIX(level);  // F, or a survey's q
    DATA_IMATRIX(initial_f);
    DATA_IMATRIX(works);     // [cell, gear]
    DATA_IMATRIX(addends);   // [term, (total, position in `taken`)]
    DATA_INTEGER(total_count);
    DATA_IMATRIX(datum);     // [row, (total, the total that it is a share of or -1)]
    DATA_MATRIX(observed);   // [row, (value, sigma or n, shift of the log, weight)]
    DATA_IMATRIX(normal);    // [term, (slot, the slot of its sigma)]
    DATA_IVECTOR(prior_slot); DATA_MATRIX(prior);  // lognormal: [term, (mean_log, sd_log)]
    PARAMETER_VECTOR(x);

    vector<Type> value = given;
    for (int i = 0; i < x.size(); i++) {
        int slot = freed(i, 0), scale = freed(i, 1);
        if (scale == 0) value(slot) = x(i);
        if (scale == 1) value(slot) = exp(x(i));
        if (scale == 2) value(slot) = ends(i, 0) + (ends(i, 1) - ends(i, 0)) / (1.0 + exp(-x(i)));
        if (scale == 3) {
            Type total = 1;
            for (int j = 0; j < x.size(); j++) {
                if (freed(j, 2) == freed(i, 2)) total += exp(x(j));
            }
            value(slot) = exp(x(i)) / total;
            value(freed(i, 2)) = 1.0 / total;
        }
    }

    const int cells = ages * areas * sexes;
    auto cell = [&](int age, int area, int sex) { return age + ages * (area + areas * sex); };
    auto selected = [&](int c, int column) {
        return ogive(Type(c % ages + 1), value(a50(c, column)), value(slope(c, column)));
    };
    // SDD eq. 17 and 18.
    auto mortality = [&](int year, const matrix<int> *f) {
        vector<Type> z(cells);
        for (int c = 0; c < cells; c++) {
            z(c) = value(m(c, year));
            for (int k = 0; f && k < fleets; k++) {
                if (works(c, k)) z(c) += value((*f)(c, k * years + year)) * selected(c, k * years + year);
            }
        }
        return z;
    };
    // SDD eq. 38 to 40, by area and then sex.
    auto spawners = [&](const vector<Type> &n, const vector<Type> &z, int year) {
        vector<Type> total(areas * sexes);
        total.setZero();
        for (int c = 0; c < cells; c++) {
            total(c / ages) += n(c) * exp(-value(spawning_time(c, year)) * z(c)) * value(weight(c, year)) *
                ogive(Type(c % ages + 1), value(mature_a50(c, year)), value(mature_slope(c, year)));
        }
        return total;
    };
    // SDD eq. 48.
    auto settle = [&](vector<Type> &n, const vector<Type> &produced, int year) {
        for (int from = 0; from < areas; from++) {
            int c = cell(0, from, 0);
            Type female = sexes == 1 ? Type(1) : value(female_fraction(c, year));
            for (int to = 0; to < areas * sexes; to++) {
                n(to * ages) += produced(from) * value(distribution(c, year) + to % areas) *
                                (to < areas ? female : 1.0 - female);
            }
        }
    };
    // SDD App. 3: the survivors of one age move, and are a year older.
    auto pass_on = [&](vector<Type> &next, const vector<Type> &n, const vector<Type> &z, int age, int year) {
        for (int group = 0; group < areas * sexes; group++) {
            int c = group * ages + age;
            for (int to = 0; to < areas; to++) {
                next(cell(std::min(age + 1, ages - 1), to, group / areas)) +=
                    n(c) * exp(-z(c)) * value(movement(c, year) + to);
            }
        }
    };
    auto equilibrium = [&](const vector<Type> &produced, const vector<Type> &z) {
        vector<Type> n(cells);
        n.setZero();
        settle(n, produced, 0);
        for (int age = 0; age < ages - 1; age++) pass_on(n, n, z, age, 0);
        for (int sex = 0; sex < sexes; sex++) {
            matrix<Type> a(areas, areas);
            vector<Type> b(areas);
            for (int from = 0; from < areas; from++) {
                int c = cell(ages - 1, from, sex);
                b(from) = n(c);
                for (int to = 0; to < areas; to++) {
                    a(to, from) = Type(to == from) - exp(-z(c)) * value(movement(c, 0) + to);
                }
            }
            eliminate(a, b);
            for (int area = 0; area < areas; area++) n(cell(ages - 1, area, sex)) = b(area);
        }
        return n;
    };

    vector<Type> produced(areas), z = mortality(0, NULL);
    for (int area = 0; area < areas; area++) produced(area) = value(r0(area * ages, 0));
    vector<Type> unfished = spawners(equilibrium(produced, z), z, 0);
    auto curve = [&](Type parents, int area, int year) {
        return beverton_holt(parents, unfished(area), value(r0(area * ages, year)),
                             value(steepness(area * ages, year)));
    };

    // Fished recruitment: in closed form for one area, else by repeating a generation.
    z = mortality(0, &initial_f);
    matrix<Type> per_recruit(areas, areas);
    for (int from = 0; from < areas; from++) {
        vector<Type> one(areas);
        one.setZero();
        one(from) = 1;
        vector<Type> found = spawners(equilibrium(one, z), z, 0);
        for (int to = 0; to < areas; to++) per_recruit(to, from) = found(to);
    }
    if (areas == 1) {
        Type h = value(steepness(0, 0)), phi = per_recruit(0, 0);
        produced(0) = (4.0 * h * produced(0) * phi - unfished(0) * (1.0 - h)) / ((5.0 * h - 1.0) * phi);
    }
    for (int generation = 0; areas > 1 && generation < 60; generation++) {
        vector<Type> before = produced;
        for (int to = 0; to < areas; to++) {
            Type parents = 0;
            for (int from = 0; from < areas; from++) parents += per_recruit(to, from) * before(from);
            produced(to) = curve(parents, to, 0);
        }
    }
    vector<Type> n = equilibrium(produced, z), parents = spawners(n, z, 0);
    for (int group = 0; group < areas * sexes; group++) n(group * ages) = 0;

    vector<Type> taken(2 * gears * years * cells);  // numbers, then biomass
    taken.setZero();
    vector<Type> spawning_biomass(areas * sexes * years), recruits(years), females(years);
    for (int year = 0; year < years; year++) {
        recruits(year) = females(year) = 0;
        for (int area = 0; area < areas; area++) {
            Type s = bias_correction ? value(sigma(area * ages, year)) : Type(0);
            produced(area) = curve(parents(area), area, year) *
                             exp(value(deviation(area * ages, year)) - s * s / 2.0);
            recruits(year) += produced(area);
        }
        settle(n, produced, year);
        z = mortality(year, &level);
        parents = spawners(n, z, year);
        for (int group = 0; group < areas * sexes; group++) {
            spawning_biomass(group + areas * sexes * year) = parents(group);
            if (group < areas) females(year) += parents(group);
        }
        for (int k = 0; k < gears * cells; k++) {  // SDD eq. 58 and CS1 2.3.8
            int c = k % cells, gear = k / cells, column = gear * years + year;
            if (!works(c, gear)) continue;
            Type share = gear < fleets ? (1.0 - exp(-z(c))) / z(c) : exp(-value(time(c, column)) * z(c));
            taken(c + cells * column) = n(c) * value(level(c, column)) * selected(c, column) * share;
            taken(c + cells * (column + gears * years)) = taken(c + cells * column) * value(weight(c, year));
        }
        vector<Type> next(cells);
        next.setZero();
        for (int age = 0; age < ages; age++) pass_on(next, n, z, age, year);
        n = next;
    }

    vector<Type> total(total_count);
    total.setZero();
    for (int i = 0; i < addends.rows(); i++) total(addends(i, 0)) += taken(addends(i, 1));
    Type objective = 0;
    for (int i = 0; i < datum.rows(); i++) {
        Type seen = observed(i, 0), spread = observed(i, 1), term;
        if (datum(i, 1) < 0) {  // SDD eq. 69 and 70
            Type residual = (log(seen / total(datum(i, 0))) + observed(i, 2)) / spread;
            term = log(spread) + residual * residual / 2.0;
        } else {  // SDD eq. 71
            term = -spread * seen * log(total(datum(i, 0)) / total(datum(i, 1)));
        }
        objective += observed(i, 3) * term;
    }
    for (int i = 0; i < normal.rows(); i++) {
        Type residual = value(normal(i, 0)) / value(normal(i, 1));
        objective += log(value(normal(i, 1))) + residual * residual / 2.0;
    }
    for (int i = 0; i < prior_slot.size(); i++) {
        Type logged = log(value(prior_slot(i)));
        objective += logged - dnorm(logged, prior(i, 0), prior(i, 1), true);
    }

    vector<Type> parameter(x.size());
    for (int i = 0; i < x.size(); i++) parameter(i) = value(freed(i, 0));
    ADREPORT(parameter); ADREPORT(spawning_biomass); ADREPORT(females); ADREPORT(recruits);
    return objective;
}
