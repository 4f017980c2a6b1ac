#include "reduce/problem.h"

#include "algebra/lattice.h"
#include "reduce/forms.h"

Problem problem_new(System system, Question question) {
    return (Problem){.system = system, .question = question, .scale = 1};
}

void problem_clear(Problem *problem) {
    for (slong i = 0; i < problem->move_count; i++) {
        fmpz_mat_clear(problem->moves[i].basis);
        fmpz_mat_clear(problem->moves[i].kernel);
    }
    flint_free(problem->moves);
    problem->moves = NULL;
    problem->move_count = 0;
    system_clear(&problem->system);
}

Move *problem_add_move(Problem *problem, MoveKind kind) {
    if (asks_characteristic(problem)) return NULL;
    Move *move = PUSH(problem->moves, problem->move_count);
    move->kind = kind;
    fmpz_mat_init(move->basis, 0, 0);
    fmpz_mat_init(move->kernel, 0, 0);
    return move;
}

void problem_impose(Problem *problem, const fmpz_mat_t rows, SubspaceBasis kind) {
    System *s = &problem->system;
    fmpz_mat_t basis;
    fmpz_mat_init(basis, 0, 0);
    if (subspace_basis(basis, rows, s->space)) {
        if (kind == BASIS_SHORT) lattice_shorten_basis(basis, s->space == SPACE_AFFINE);
        system_restrict(s, basis);
        Move *move = problem_add_move(problem, MOVE_SUBSPACE);
        if (move) fmpz_mat_swap(move->basis, basis);
    } else {
        system_make_empty(s);
    }
    fmpz_mat_clear(basis);
}

void problem_keep_coordinates(Problem *problem, Move *move, const slong *indices, slong count) {
    System *s = &problem->system;
    if (move) matrix_reset(move->basis, s->n, count);
    for (slong j = 0; move && j < count; j++) fmpz_one(AT(move->basis, indices[j], j));
    for (slong m = 0; m < system_matrices(s); m++)
        matrix_principal(s->forms + m, s->forms + m, indices, count);
    s->n = count;
}
