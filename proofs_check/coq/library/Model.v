(** * One step of a method, as formulas

    With r = p/2 and b = (dx - dy)/2, each name of Spec.v is a formula in the parameters, mu, x, y, v and b. *)
From HLCP Require Export Derivation.
From HLCP Require Import Constants.

Module Name.
  Definition n := Var 0.          Definition theta := Var 1.       Definition tau := Var 2.
  Definition kappa := Var 3.      Definition mu0 := Var 4.         Definition eps := Var 5.
  Definition delta := Var 6.      Definition k := Var 7.           Definition is_skew := Var 8.
  Definition mu := Var 9.         Definition dxdy := Var 10.       Definition gap_plus := Var 11.
  Definition delta_plus := Var 12. Definition delta_next := Var 13.
  Definition v := Var 16.         Definition r := Var 17.          Definition p := Var 18.
  Definition x := Var 19.         Definition y := Var 20.          Definition b := Var 21.
  Definition dx := Var 22.        Definition dy := Var 23.         Definition x_plus := Var 24.
  Definition y_plus := Var 25.    Definition product_plus := Var 26.
  Definition v_plus := Var 27.    Definition r_plus := Var 28.
  Definition v_next := Var 29.    Definition r_next := Var 30.
End Name.

Definition parameter_values size o := [INR size; theta o; tau o; kappa o; mu0 o; eps o].

Definition state_of (s : step) := {|
  size := n s;
  scalars := parameter_values (n s) s ++ [delta s; k s; is_skew s; mu s; dxdy s; gap_plus s; delta_plus s; delta_next s];
  vectors := [v s; r s; p s; x s; y s; b s; dx s; dy s; x_plus s; y_plus s; product_plus s; v_plus s; r_plus s; v_next s; r_next s] |}.

(** ** A method from its formulas *)

Inductive class := Monotone | Skew | PStar.

Record formulas := {
  class_of : class;
  over_v : bool; given : term;        (* p is [given], or that over v *)
  alpha : term; factor : term;        (* the length of the step, and the factor of mu *)
  distance : term;                    (* delta, in v and r *)
  conditions : list comparison }.     (* what all these need, in v and r *)

(** All that these formulas may mention. *)
Definition around size o (v r : vector) := {| size := size; scalars := parameter_values size o; vectors := [v; r] |}.
Definition at_number size o a t := value (around size o (fun _ => a) (fun _ => 0)) t O.

Definition method_from F size o := {|
  in_class := match class_of F with Monotone => monotone | Skew => skew | PStar => p_star (kappa o) end;
  direction := fun a => at_number size o a (if over_v F then given F / Name.v else given F);
  step_length := at_number size o 0 (alpha F);
  shrink := at_number size o 0 (factor F);
  proximity := fun v p => value (around size o v (fun i => p i / 2)) (distance F) O;
  defined_at := fun v p => together (as_written (around size o v (fun i => p i / 2))) (conditions F) |}.

Definition well_formed F := plain (given F) &&& plain (alpha F) &&& plain (factor F) &&& uniform (distance F).

(** A formula of the method, with those terms for v and r. *)
Definition placed (v r : term) :=
  substitute (fun j => if Nat.ltb j 6 then Var j else if is_scalar j then 0%term else nth_term [v; r] (j - 16)).

Section Formulas.
  Variable F : formulas.
  Open Scope term_scope.

  Definition half_p v := placed v 0 (if over_v F then given F / (2 * Name.v) else given F / 2).
  Definition delta_of v := placed v (half_p v) (distance F).
  Definition conditions_at v := map (on_sides (placed v (half_p v))) (conditions F).

  Definition shrinking := placed 0 0 (factor F).
  Definition damped u := if same (alpha F) 1 then u else placed 0 0 (alpha F) * u.
  Definition half := half_p Name.v.
  Definition middle := Name.v + damped half.
  Definition product_after := middle ^ 2 - damped Name.b ^ 2.
  Definition v_after := Un Sqrt product_after.
  Definition v_updated := if same (factor F) 1 then v_after else v_after / Un Sqrt shrinking.

  Definition definition_of j : term :=
    match j with
    | 6%nat => delta_of Name.v
    | 10%nat => Un Norm half ^ 2 - Un Norm Name.b ^ 2
    | 11%nat => Name.mu * Un Sum product_after
    | 12%nat => delta_of v_after
    | 13%nat => delta_of v_updated
    | 17%nat => half
    | 18%nat => 2 * half
    | 22%nat => half + Name.b
    | 23%nat => half - Name.b
    | 24%nat => Name.x * (middle + damped Name.b) / Name.v
    | 25%nat => Name.y * (middle - damped Name.b) / Name.v
    | 26%nat => product_after
    | 27%nat => v_after
    | 28%nat => half_p v_after
    | 29%nat => v_updated
    | 30%nat => half_p v_updated
    | _ => Var j
    end.

  Definition expand := map (on_sides (substitute definition_of)).

  Definition of_parameters : list comparison :=
    [1 <= Name.n; 0 < Name.theta; Name.theta < 1; 0 < Name.tau; 0 <= Name.kappa; 0 < Name.mu0; 0 < Name.eps]%comparison.

  Definition of_class : list comparison :=
    let r := half in let b := Name.b in
    match class_of F with
    | Monotone => [Un Norm b <= Un Norm r]
    | Skew => [Un Norm b <= Un Norm r; Un Norm b = Un Norm r]
    | PStar => [0 <= Un Sum (r ^ 2 - b ^ 2 + Num 4 * Name.kappa * Bin Max (r ^ 2 - b ^ 2) 0)]
    end%comparison.

  (** What holds at every step. *)
  Definition axioms : list comparison :=
    of_parameters ++ conditions_at Name.v ++ of_class ++
    [1 <= Name.k; 0 < Name.mu; 0 < Name.x; 0 < Name.y; 0 < Name.v; 0 <= v_after; 0 <= v_updated; 0 < shrinking;
     Name.is_skew * (Un Norm half - Un Norm Name.b) = 0;
     Name.mu = Bin Power shrinking (Name.k - 1) * Name.mu0]%comparison.
End Formulas.

(** ** The formulas of the method, in any state that has its parameters *)

Section Placing.
  Variables (F : formulas) (e : state) (o : parameters).
  Hypotheses (F_ok : well_formed F = true) (nonempty : (1 <= size e)%nat)
             (has_parameters : firstn 6 (scalars e) = parameter_values (size e) o).
  Let m := method_from F (size e) o.

  Ltac well_formed_parts := pose proof F_ok as Parts; unfold well_formed in Parts; split_checks.

  (** The term has those values. *)
  Definition stands t (u : vector) := each (size e) (fun i => value e t i = u i).

  Lemma placed_entry tv tr v r j i : value e tv i = v i -> value e tr i = r i ->
    value e (placed tv tr (Var j)) i = entry (around (size e) o v r) j i.
  Proof.
    intros V R. unfold placed, entry. cbn [substitute scalars around vectors].
    do 6 (destruct j as [|j]; [rewrite <- has_parameters; cbn; now destruct (scalars e) as [|? [|? [|? [|? [|? [|]]]]]]|]).
    do 10 (destruct j as [|j]; [easy|]). now destruct j as [|[|[|]]].
  Qed.

  Lemma placed_value tv tr v r t : stands tv v -> stands tr r -> stands (placed tv tr t) (value (around (size e) o v r) t).
  Proof. intros V R. apply value_substitute; try easy. intros j i L. apply placed_entry; auto. Qed.

  Lemma placed_number tv t i : plain t = true -> value e (placed tv 0 t) i = at_number (size e) o (value e tv i) t.
  Proof.
    unfold at_number. induction t as [|j|op a IH|op a IHa c IHc]; cbn [plain]; intros P; split_checks.
    - easy.
    - rewrite (placed_entry tv 0 (fun _ => value e tv i) (fun _ => 0)) by easy. cbn [value]. unfold entry.
      destruct is_scalar; [easy|].
      now destruct (j - 16)%nat as [|[|[|]]].
    - unfold placed in *. destruct op; try easy; cbn [substitute value]; now rewrite IH.
    - unfold placed in *. cbn [substitute value]. now rewrite IHa, IHc.
  Qed.

  Lemma half_p_value tv u : stands tv u -> stands (half_p F tv) (fun i => p_at m u i / 2).
  Proof.
    intros V i L. well_formed_parts. unfold half_p, p_at, m. cbn [direction method_from].
    destruct (over_v F); rewrite placed_number, V by (cbn [plain]; try rewrite H; easy); [|easy].
    unfold at_number. cbn. unfold Rdiv. rewrite Rinv_mult. ring.
  Qed.

  Lemma delta_value tv u : stands tv u -> stands (delta_of F tv) (fun _ => delta_at m u).
  Proof.
    intros V i L. unfold delta_of. rewrite (placed_value _ _ _ _ _ V (half_p_value _ _ V)) by easy.
    apply uniform_value. now well_formed_parts.
  Qed.

  Lemma conditions_spec tv u : stands tv u -> Forall (everywhere e) (conditions_at F tv) <-> defined_at m u (p_at m u).
  Proof.
    intros V. cbn [defined_at m method_from]. unfold conditions_at. rewrite together_spec, all_as_written, Forall_map by easy.
    split; apply Forall_impl; intros c; apply (everywhere_on_sides e (around (size e) o _ _) _ c eq_refl); intros t;
      exact (placed_value _ _ _ _ _ V (half_p_value _ _ V)).
  Qed.

  Lemma shrinking_value i : value e (shrinking F) i = shrink m.
  Proof. well_formed_parts. now apply placed_number. Qed.

  Lemma damped_value u i : value e (damped F u) i = step_length m * value e u i.
  Proof.
    well_formed_parts. unfold damped. cbn [step_length m method_from]. by_sameness.
    - cbn. ring.
    - cbn [value binary_value]. now rewrite placed_number.
  Qed.

  Lemma of_parameters_true : admissible o -> Forall (everywhere e) of_parameters.
  Proof.
    intros A. unfold admissible in A. apply le_INR in nonempty.
    repeat apply Forall_cons; try apply Forall_nil; intros i _; unfold true_in; cbn;
      destruct (scalars e) as [|? [|? [|? [|? [|? [|]]]]]]; try easy; injection has_parameters; intros; subst; easy.
  Qed.
End Placing.

(** ** One step *)

Section Step.
  Variables (F : formulas) (s : step).
  Hypotheses (F_ok : well_formed F = true) (Step : is_step s (method_from F)).
  Let e := state_of s.
  Let m := method_of s.
  Let a := step_length m.

  Let Method : m = method_from F (size e) s. Proof. apply Step. Qed.
  Let Size : (1 <= size e)%nat. Proof. apply Step. Qed.

  Lemma coordinate i : (i < n s)%nat ->
    0 < x s i /\ 0 < y s i /\ 0 < v s i /\ mu s = x s i * y s i / v s i ^ 2 /\
    Dx s i = x s i * (r s i + b s i) / v s i /\ Dy s i = y s i * (r s i - b s i) / v s i.
  Proof.
    intros L. destruct Step as (_ & _ & _ & _ & (_ & Mu & Pos) & _ & [_ Newton] & _). destruct (Pos i L) as [X Y].
    assert (T : 0 < x s i * y s i / mu s) by (apply Rdiv_lt_0_compat; nra).
    assert (V : 0 < v s i) by now apply sqrt_lt_R0.
    assert (E : mu s = x s i * y s i / v s i ^ 2) by (unfold v, scaled; rewrite pow2_sqrt by lra; field; lra).
    specialize (Newton i L). change (y s i * Dx s i + x s i * Dy s i = mu s * v s i * p s i) in Newton.
    assert (P : p s i = (y s i * Dx s i + x s i * Dy s i) / (mu s * v s i)) by (rewrite Newton; field; lra).
    repeat split; try easy; unfold r, b, dx, dy; rewrite P, E; field; lra.
  Qed.

  Lemma half_of tv u : stands e tv u -> stands e (half_p F tv) (fun i => p_at m u i / 2).
  Proof. rewrite Method. now apply half_p_value. Qed.

  Lemma half_stands : stands e (half F) (r s).
  Proof. now apply half_of. Qed.

  Lemma damped_by u i : value e (damped F u) i = a * value e u i.
  Proof. unfold a. rewrite Method. now apply damped_value. Qed.

  Lemma shrinks_by i : value e (shrinking F) i = shrink m.
  Proof. rewrite Method. now apply shrinking_value. Qed.

  Ltac in_coordinate i L :=
    destruct (coordinate i L) as (? & ? & ? & Mu & EDx & EDy);
    unfold product_after, middle; cbn [value unary_value binary_value]; rewrite ?damped_by, ?half_stands by exact L;
    cbn -[r b v]; change (Pos.to_nat 2) with 2%nat; unfold product_plus, x_plus, y_plus, dx, dy; cbn [advance x y]; fold m a;
    rewrite ?EDx, ?EDy, ?Mu; try (field; lra).

  Lemma product_stands : stands e (product_after F) (product_plus s).
  Proof. intros i L. in_coordinate i L. Qed.

  Lemma v_after_stands : stands e (v_after F) (v_plus s).
  Proof. intros i L. exact (f_equal sqrt (product_stands i L)). Qed.

  Lemma v_updated_stands : stands e (v_updated F) (v_next s).
  Proof.
    intros i L. unfold v_updated, v_next. fold m. rewrite <- (shrinks_by i), <- v_after_stands by easy.
    unfold shrinking. by_sameness; [|easy]. change (value e (placed 0 0 1) i) with 1. rewrite sqrt_1. field.
  Qed.

  Lemma products i : (i < n s)%nat -> Dx s i * Dy s i = mu s * (r s i ^ 2 - b s i ^ 2).
  Proof. intros L. destruct (coordinate i L) as (? & ? & ? & -> & -> & ->). field. lra. Qed.

  Lemma difference_of_norms : norm (n s) (r s) ^ 2 - norm (n s) (b s) ^ 2 = sum (n s) (fun i => r s i ^ 2 - b s i ^ 2).
  Proof.
    rewrite !norm_squared, (sum_combine _ (fun i => _ - _) 1 (fun i => r s i ^ 2) (-1) (fun i => b s i ^ 2)); [ring|].
    intros i _. ring.
  Qed.

  Lemma norm_of_half : norm (size e) (value e (half F)) = norm (n s) (r s).
  Proof. apply norm_ext, half_stands. Qed.

  Lemma definitions_right j : stands e (definition_of F j) (entry e j).
  Proof.
    assert (Delta : forall tv u, stands e tv u -> stands e (delta_of F tv) (fun _ => delta_at m u))
      by (rewrite Method; now apply delta_value).
    do 31 (try destruct j as [|j]); cbn [definition_of]; try (intros i _; reflexivity).
    - now apply Delta.
    - intros i _. cbn [value unary_value binary_value]. rewrite norm_of_half. etransitivity; [apply difference_of_norms|].
      apply sum_ext. intros j L. in_coordinate j L.
    - intros i _. cbn [value binary_value]. rewrite (sum_ext _ _ _ product_stands). symmetry. apply sum_multiple.
      intros j _. unfold product_plus. change (value e Name.mu i) with (mu s). field. apply Rgt_not_eq, Step.
    - apply Delta, v_after_stands.
    - apply Delta, v_updated_stands.
    - apply half_stands.
    - intros i L. cbn [value binary_value]. rewrite half_stands by easy. cbn -[p]. unfold r. field.
    - intros i L. in_coordinate i L.
    - intros i L. in_coordinate i L.
    - intros i L. in_coordinate i L.
    - intros i L. in_coordinate i L.
    - apply product_stands.
    - apply v_after_stands.
    - apply half_of, v_after_stands.
    - apply v_updated_stands.
    - apply half_of, v_updated_stands.
  Qed.

  Lemma expand_spec cs : Forall (everywhere e) (expand F cs) <-> Forall (everywhere e) cs.
  Proof.
    unfold expand. rewrite Forall_map. split; apply Forall_impl; intros c; apply (everywhere_on_sides e e _ c eq_refl);
      intros t; apply value_substitute; try easy; apply definitions_right.
  Qed.

  Lemma inner_product : dot (n s) (Dx s) (Dy s) = mu s * (norm (n s) (r s) ^ 2 - norm (n s) (b s) ^ 2).
  Proof. rewrite difference_of_norms. apply sum_multiple. exact products. Qed.

  Lemma skew_norms : skew s -> norm (n s) (b s) = norm (n s) (r s).
  Proof.
    intros Skew. destruct Step as (_ & _ & _ & _ & (_ & Mu & _) & _ & [Null%Skew _] & _). rewrite inner_product in Null.
    pose proof (norm_nonneg (n s) (r s)). pose proof (norm_nonneg (n s) (b s)). apply Rmult_integral in Null as [|]; nra.
  Qed.

  Lemma of_class_true : Forall (everywhere e) (of_class F).
  Proof.
    destruct Step as (_ & _ & _ & Class & (_ & Mu & _) & _ & [Null _] & _). fold m in Class. rewrite Method in Class.
    pose proof (norm_nonneg (n s) (r s)). pose proof (norm_nonneg (n s) (b s)).
    unfold of_class. cbn [in_class method_from] in Class.
    destruct (class_of F); repeat apply Forall_cons; try apply Forall_nil; intros i _; unfold true_in;
      cbn [lhs how rhs related value]; rewrite ?norm_of_half; change (norm (size e) (value e Name.b)) with (norm (n s) (b s));
      try (rewrite skew_norms by easy; lra); apply Class in Null.
    - rewrite inner_product in Null. assert (norm (n s) (b s) ^ 2 <= norm (n s) (r s) ^ 2); nra.
    - apply (Rmult_le_reg_l (mu s)); [easy|]. rewrite Rmult_0_r, <- sum_scale. eapply Rle_trans; [exact Null|right].
      unfold dot. rewrite <- sum_scale, <- Sums.sum_plus. apply sum_ext. intros j L. cbn [unary_value binary_value].
      rewrite half_stands, products by easy. rewrite <- (Rmult_0_r (mu s)) at 1. rewrite RmaxRmult by lra.
      cbn -[r b pow]. change (Pos.to_nat 2) with 2%nat. ring.
  Qed.

  Lemma axioms_true : Forall (everywhere e) (axioms F).
  Proof.
    destruct Step as (_ & _ & Admissible & _ & (_ & Mu & _) & Ready & _ & Shrink & K & Count & IsSkew).
    unfold axioms. rewrite !Forall_app. repeat split.
    - now apply (of_parameters_true e s).
    - apply (conditions_spec F e s) with (u := v s); try easy. now rewrite <- Method.
    - apply of_class_true.
    - repeat apply Forall_cons; try apply Forall_nil; intros i L; destruct (coordinate i L) as (? & ? & ? & _); try easy;
        unfold true_in; cbn [lhs how rhs related].
      + apply sqrt_pos.
      + rewrite v_updated_stands by easy. apply Rle_mult_inv_pos; [apply sqrt_pos|now apply sqrt_lt_R0].
      + now rewrite shrinks_by.
      + cbn [value binary_value]. rewrite norm_of_half. change (is_skew s * (norm (n s) (r s) - norm (n s) (b s)) = 0).
        destruct IsSkew as [[->%skew_norms _]|[_ ->]]; ring.
      + cbn [value binary_value]. now rewrite shrinks_by.
  Qed.
End Step.

(** ** Lemmas about all steps *)

Definition at_every_step F (claim : rule) := forall s, is_step s (method_from F) -> obeys (state_of s) claim.

Definition expand_rule F (claim : rule) : rule := (expand F (fst claim), expand F (snd claim)).

Theorem derived F (cited : list rule) claim why : Forall (at_every_step F) cited ->
  well_formed F &&& derives why (map (expand_rule F) cited) (learn (expand F (fst claim) ++ axioms F) []) (expand F (snd claim)) = true ->
  at_every_step F claim.
Proof.
  intros Cited [OK E]%andb_prop s Step Premises. pose proof (expand_spec F s OK Step) as Expand.
  assert (Proper : proper (state_of s)) by (split; [apply Step|easy]).
  apply Expand, (derives_sound _ Proper _ _ _ _ E).
  - apply Forall_map. revert Cited. apply Forall_impl. intros c Valid H. apply Expand, (Valid s Step), (proj1 (Expand _)), H.
  - apply learn_true, Forall_nil; [easy|]. apply Forall_app. split; [now apply Expand|now apply axioms_true].
Qed.

(** This computes to the statement that one would write. *)
Definition written F (claim : rule) := forall s, is_step s (method_from F) ->
  assuming (as_written (state_of s)) (fst claim) (together (as_written (state_of s)) (snd claim)).

Theorem written_out F claim : at_every_step F claim <-> written F claim.
Proof.
  split; intros H s Step; specialize (H s Step); revert H; unfold obeys;
    now rewrite assuming_spec, together_spec, !all_as_written by apply Step.
Qed.

Strategy expand [written state_of method_from around at_number].
