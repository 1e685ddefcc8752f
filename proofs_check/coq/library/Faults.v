(** * Each checker accepts a right certificate, and rejects it with one fault planted

    The soundness theorems would also hold of checkers that reject everything. *)
From HLCP Require Import Descent Certificate Witness.

Local Open Scope term_scope.

Definition tells (right wrong : bool) := right = true /\ wrong = false.
Ltac both_ways := split; vm_compute; reflexivity.

Definition t := Var 0.
Definition unit_box : box := [(Some 0%Q, Some 1%Q)].
Definition in_unit c := [Assume (0 <= t); Assume (t <= 1); Show c].
Definition goal_of c := fst (fact_of c).

(** ** Numbers *)

Example division_by_zero : let check c := shows [Assume c; Show (0 <= 1 / t)] [Evident] [] in
  tells (check (0 < t)%comparison) (check (0 <= t)%comparison).
Proof. both_ways. Qed.

Example changed_identity : let f := t ^ 2 - 2 * t + 1 in
  let check form := shows [Show (0 <= f)] [ByIdentity f form Evident] [] in
  tells (check ((t - 1) ^ 2)) (check ((t + 1) ^ 2)).
Proof. both_ways. Qed.

Example strict_law : let z := Un Abs t in let check c := shows [Show c] [ByLaws z z 0 Evident] [] in
  tells (check (0 <= z)%comparison) (check (0 < z)%comparison).
Proof. both_ways. Qed.

Example changed_constant :
  let check bound := let c := (Un Exp t < Num bound)%comparison in
    shows (in_unit c) [Enclose unit_box 0 30 [] (fact_of c) Evident] [] in
  tells (check (272 # 100)) (check (271 # 100)).
Proof. both_ways. Qed.

Example box_too_small : let c := (Un Exp t < Num 3)%comparison in
  let check B := shows (in_unit c) [Enclose B 0 30 [] (fact_of c) Evident] [] in
  tells (check unit_box) (check [(Some 0%Q, Some (1 # 2))]).
Proof. both_ways. Qed.

(** The least value is 0, at 0, where no enclosure decides. *)
Example subdivision_at_a_tight_corner :
  let check factor := let c := (1 + t + Num factor * t ^ 2 <= Un Exp t)%comparison in
    shows (in_unit c) [Subdivide 20 unit_box [0%Q] (goal_of c) false Evident] [] in
  tells (check (49 # 100)) (check (51 # 100)).
Proof. both_ways. Qed.

(** Near 1 the value is lost in rounding, and the slope is not. *)
Example valley_that_turns_down :
  let check turn := let f := Num (1 # 1000000000) * (t - 1) ^ 2 + (Un Sqrt t ^ 2 - t) - Num turn * (t - 1) ^ 3 in
    Subdivision.subdivides 20 [(Some 1%Q, Some (100000001 # 100000000))] [1%Q] f false in
  tells (check 0%Q) (check 1%Q).
Proof. both_ways. Qed.

Example descent_from_the_wrong_side : let f := t ^ 3 + t in let f' := Num 3 * t ^ 2 + 1 in
  let check side up :=
    let d := {| function := f; variable := 0; slope := f'; upwards := up; face := 0; off_face := false; far_end := None;
                others := []; strict_on_face := false; strict_rise := false |} in
    shows [Assume side; Show (0 <= f)] [ByDescent d Evident Evident Evident Evident] [] in
  tells (check (0 <= t)%comparison true) (check (t <= 0)%comparison false).
Proof. both_ways. Qed.

Example changed_derivative : let check := is_slope [(t, Positive)] 0 (t * Un Ln t) in
  tells (check (Un Ln t + 1)) (check (Un Ln t)).
Proof. both_ways. Qed.

Example changed_witness : let c := (t ^ 2 <= t)%comparison in
  let check at_ :=
    fails [Show c] 0 [Enclose [only at_] 0 30 [] (goal_of c, Negative) Evident] (pinned [at_]) in
  tells (check 2%Q) (check (1 # 2)).
Proof. both_ways. Qed.

Example cases_that_leave_the_sign_open :
  let check s := proves (Cases (t, s) Evident Evident) [] (t * t, Nonnegative) in
  tells (check Positive) (check Zero).
Proof. both_ways. Qed.

Example unproved_step : let check s := proves (Have (t ^ 2, s) Evident Evident) [] (t ^ 2, s) in
  tells (check Nonnegative) (check Positive).
Proof. both_ways. Qed.

Example no_contradiction : let check c := shows [Assume (0 <= t); Assume c; Show (1 < 0)] [Absurd t] [] in
  tells (check (t < 0)%comparison) (check (t <= 0)%comparison).
Proof. both_ways. Qed.

(** ** Vectors *)

Definition follows why premises goal := derives why [] (learn premises []) [goal].

Example missing_premise_of_a_sum :
  let c := (Un Sum Name.x <= Un Sum Name.y)%comparison in
  let check premise := follows (Infer (BySum c) Done) [premise] c in
  tells (check (Name.x <= Name.y)%comparison) (check (Name.y <= Name.x)%comparison).
Proof. both_ways. Qed.

Example case_split_on_a_vector : let check a := derives (Split a 0 [] Done Done Done) [] [] [] in
  tells (check Name.mu) (check Name.b).
Proof. both_ways. Qed.

Example entry_of_a_sum_with_negative_entries : let total := Un Sum Name.b in
  let check premise := follows (Infer (Entries total) Done) [premise] (Name.b <= total) in
  tells (check (0 <= Name.b)%comparison) (check (0 <= total)%comparison).
Proof. both_ways. Qed.

Example spread_of_the_wrong_extreme :
  let check op := let c := (0 < Un op Name.b)%comparison in follows (Infer (Spread c) Done) [c] (0 < Name.b) in
  tells (check Least) (check Greatest).
Proof. both_ways. Qed.

Example gathering_above_a_vector :
  let check a := let c := (a <= Un Least Name.v)%comparison in follows (Infer (Gather c) Done) [a <= Name.v]%comparison c in
  tells (check Name.mu) (check Name.b).
Proof. both_ways. Qed.

Example norms_without_absolute_values : let c := (Un Norm Name.b <= Un Norm Name.r)%comparison in
  let check premise := follows (Infer (ByNorm c) Done) [premise] c in
  tells (check (Un Abs Name.b <= Un Abs Name.r)%comparison) (check (Name.b <= Name.r)%comparison).
Proof. both_ways. Qed.

Example rewriting_by_an_inequality :
  let check rel := follows (Infer (Rewrite (t < Var 1) [Name.v] Name.b Name.r) Done)
                           [Compare Name.b rel Name.r; Name.b < Name.v]%comparison (Name.r < Name.v) in
  tells (check Equal) (check AtMost).
Proof. both_ways. Qed.

Example instance_without_its_assumption :
  let check premise :=
    follows (Apply [Name.b] [Assume (0 < t); Show (0 < t ^ 3)] [Evident] Done) [premise] (0 < Name.b ^ 3) in
  tells (check (0 < Name.b)%comparison) (check (0 <= Name.b)%comparison).
Proof. both_ways. Qed.

Example use_of_another_rule :
  let check j :=
    derives (Use j Done) [([], [0 < Name.v]); ([0 < Name.b], [0 < Name.v])]%comparison [] [0 < Name.v]%comparison in
  tells (check 0%nat) (check 1%nat).
Proof. both_ways. Qed.

Example rule_that_was_not_derived : let c := (0 < Name.b)%comparison in
  let check premise := follows (Derive ([premise], [c]) (Infer (Spread premise) Done) (Use 0 Done)) [premise] c in
  tells (check (0 < Un Least Name.b)%comparison) (check (0 < Un Sum Name.b)%comparison).
Proof. both_ways. Qed.

(** ** Steps and runs *)

Definition classical kind :=
  {| class_of := kind; over_v := true; given := 1 - Name.v ^ 2; alpha := 1; factor := 1 - Name.theta;
     distance := Un Norm Name.r; conditions := [] |}.

(** norm b <= norm r says that dx'dy >= 0. *)
Example premise_of_another_class :
  let check kind :=
    let F := classical kind in
    derives Done [] (learn (axioms F) []) (expand F [Un Norm Name.b <= Un Norm Name.r]%comparison) in
  tells (check Monotone) (check PStar).
Proof. both_ways. Qed.

(** The start is assumed to meet all that a count of M iterations needs. *)
Example count_without_its_ceiling : let M := Name.tau in
  let check bound :=
    let needed := [0 < 1 - Name.theta; 0 <= Name.theta; Name.theta = 1 - (1 - Name.theta); 0 < M;
                   Un Ln (Name.mu0 * Name.n / Name.eps) <= (M - 1) * Name.theta]%comparison in
    opens (classical Monotone)
      {| assumed := needed; invariant := []; falls := AfterStep Name.n; rate := Name.theta;
         promises := [Iterations false bound] |} Done in
  tells (check (Un Ceil M)) (check M).
Proof. both_ways. Qed.

Example invariant_that_is_not_assumed :
  let check start :=
    let needed := [0 < 1 - Name.theta; 0 <= Name.theta; Name.theta = 1 - (1 - Name.theta)]%comparison in
    opens (classical Monotone)
      {| assumed := start :: needed; invariant := [Name.delta < 1]%comparison; falls := BeforeStep Name.n;
         rate := Name.theta; promises := [] |} Done in
  tells (check (Name.delta < 1)%comparison) (check (Name.delta <= 1)%comparison).
Proof. both_ways. Qed.

(** One coordinate has that v and b, and the others have v = 1 and b = 0. *)
Definition nearly_central v b :=
  {| groups := [Build_group 1 v b; Build_group 199999 1 0]; settings := [1 / 2; 1; 0; 1; 1] |}.

Example step_outside_the_class :
  let check b := breaks (classical Monotone) ([], [Name.b = 0]%comparison) (nearly_central 2 b) in
  tells (check (Num (3 # 4))) (check (Num (4 # 5))).
Proof. both_ways. Qed.

Example step_outside_the_premise :
  let check v := breaks (classical Skew) ([Name.delta < 1], [Name.v <= 1])%comparison (nearly_central v 1) in
  tells (check 2) (check (Num 3)).
Proof. both_ways. Qed.

Example conclusion_that_holds_with_equality :
  let check rel := breaks (classical Skew) ([], [Compare Name.gap_plus rel (Name.mu * Name.n)]) (nearly_central 1 0) in
  tells (check Less) (check AtMost).
Proof. both_ways. Qed.

Example start_too_far_out :
  let check v := meets (classical PStar)
    {| assumed := [Name.delta < 1]%comparison; invariant := []; falls := AfterStep 0; rate := 0; promises := [] |}
    (nearly_central v 0) in
  tells (check 2) (check (Num 3)).
Proof. both_ways. Qed.
