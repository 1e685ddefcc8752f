(** * Each checker accepts a right certificate, and rejects it with one fault planted

    The soundness theorems would also hold of checkers that reject everything. *)
From HLCP Require Import Descent Certificate Model.

Local Open Scope term_scope.

Definition tells (right wrong : bool) := right = true /\ wrong = false.
Ltac both_ways := split; vm_compute; reflexivity.

Definition t := Var 0.
Definition unit_box : box := [(Some 0%Q, Some 1%Q)].
Definition in_unit c := [Assume (0 <= t); Assume (t <= 1); Show c].
Definition goal_of c := fst (fact_of c).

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

Example missing_premise_of_a_sum :
  let c := (Un Sum Name.x <= Un Sum Name.y)%comparison in
  let check premise := derives (Infer (BySum c) Done) [] (learn [premise] []) [c] in
  tells (check (Name.x <= Name.y)%comparison) (check (Name.y <= Name.x)%comparison).
Proof. both_ways. Qed.

Example case_split_on_a_vector : let check a := derives (Split a 0 [] Done Done Done) [] [] [] in
  tells (check Name.mu) (check Name.b).
Proof. both_ways. Qed.

(** norm b <= norm r says that dx'dy >= 0. *)
Example premise_of_another_class :
  let check kind :=
    let F := {| class_of := kind; over_v := true; given := 1 - Name.v ^ 2; alpha := 1; factor := 1 - Name.theta;
                distance := Un Norm Name.r; conditions := [] |} in
    derives Done [] (learn (axioms F) []) (expand F [Un Norm Name.b <= Un Norm Name.r]%comparison) in
  tells (check Monotone) (check PStar).
Proof. both_ways. Qed.
