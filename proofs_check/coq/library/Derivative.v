(** * Derivatives of formulas, and the mean value theorem *)
Set Warnings "-ambiguous-paths".
From Coquelicot Require Import Coquelicot.
From HLCP Require Import Terms Constants Sums.

(* Loading Coquelicot switches bullets off, also for the files that load this one. *)
Global Set Bullet Behavior "Strict Subproofs".

Open Scope term_scope.

Definition product a c := if same a 1 then c else if same c 1 then a else a * c.
Definition undefined := 0 / 0.

(** The derivative of one function in its argument. Where it is defined, the function is differentiable. *)
Definition unary_slope op a :=
  match op with
  | Neg => Num (-1)
  | Sqrt => 1 / (2 * Un Sqrt a)
  | Exp => Un Exp a
  | Ln => 1 / a
  | Abs => a / Un Abs a
  | Sin => Un Cos a
  | Cos => - Un Sin a
  | Atan => 1 / (1 + a ^ 2)
  | TimesPi => Un TimesPi 1
  | Pow 0 => 0
  | Pow 2 => 2 * a
  | Pow z => Num (inject_Z z) * a ^ (z - 1)
  | _ => undefined
  end.

(** In the first argument, and in the second. *)
Definition binary_slopes op a c :=
  let sign := (a - c) / Un Abs (a - c) in
  match op with
  | Add => (1, 1)
  | Sub => (1, Num (-1))
  | Mul => (c, a)
  | Div => (1 / c, - (a / c) * (1 / c))
  | Min => ((1 - sign) / 2, (1 + sign) / 2)
  | Max => ((1 + sign) / 2, (1 - sign) / 2)
  | Power => (Bin Guard (c * Bin Power a (fold_binary Sub c 1)) (1 / a), Bin Power a c * Un Ln a)
  | Guard => (1, 0)
  end.

Fixpoint derivative i t :=
  match t with
  | Num _ => 0
  | Var j => if Nat.eqb i j then 1 else 0
  | Un op a => if mentions i a then product (unary_slope op a) (derivative i a) else 0
  | Bin op a c =>
      match mentions i a, mentions i c with
      | false, false => 0
      | true, false => product (fst (binary_slopes op a c)) (derivative i a)
      | false, true => product (snd (binary_slopes op a c)) (derivative i c)
      | true, true => product (fst (binary_slopes op a c)) (derivative i a) + product (snd (binary_slopes op a c)) (derivative i c)
      end
  end.

Close Scope term_scope.

Lemma eval_product w a c : eval w (product a c) = eval w a * eval w c.
Proof. unfold product. by_sameness; cbn; ring. Qed.

Lemma defined_product w a c : defined w (product a c) <-> defined w a /\ defined w c.
Proof. unfold product. by_sameness; cbn; tauto. Qed.

Lemma derivative_unmentioned i t : mentions i t = false -> derivative i t = 0%term.
Proof. destruct t as [| |op a|op a c]; simpl; try now intros ->. easy. destruct (mentions i a); [easy|now intros ->]. Qed.

(** ** One function *)

Lemma with_slope (f : R -> R) s (d d' : R) : is_derive f s d -> d = d' -> is_derive f s d'.
Proof. now intros ? <-. Qed.

Lemma whole_power_derive z a : (0 <= z)%Z \/ a <> 0 -> is_derive (fun a => powerRZ a z) a (IZR z * powerRZ a (z - 1)).
Proof.
  intros H. destruct z as [|e|e]; simpl powerRZ at 1.
  - auto_derive; [easy|ring].
  - auto_derive; [easy|]. rewrite INR_IPR, pow_powerRZ. change (IPR e) with (IZR (Zpos e)).
    replace (Z.of_nat (Init.Nat.pred (Pos.to_nat e))) with (Zpos e - 1)%Z by lia. ring.
  - assert (A : a <> 0) by (destruct H; [lia|easy]). auto_derive; [now apply pow_nonzero|].
    replace (Zneg e - 1)%Z with (Zneg (Pos.succ e)) by lia. simpl powerRZ. rewrite Pos2Nat.inj_succ.
    change (IZR (Zneg e)) with (- IPR e). rewrite <- INR_IPR. destruct (Pos2Nat.is_succ e) as [m ->].
    cbn [pow Init.Nat.pred]. field. auto using pow_nonzero.
Qed.

Lemma unary_derive w op a : unary_domain op (eval w a) -> defined w (unary_slope op a) ->
  is_derive (unary_value op) (eval w a) (eval w (unary_slope op a)).
Proof.
  destruct op; intros Domain D; try (cbn in D; tauto); unfold unary_value.
  10: { apply (with_slope _ _ _ _ (whole_power_derive z (eval w a) ltac:(destruct z; auto; lia))).
       destruct z as [|[|[]|]|]; try reflexivity; simpl; unfold number; simpl; ring. }
  all: cbn in Domain, D |- *; revert Domain D; generalize (eval w a); intros u Domain D.
  2: destruct Domain as [|<-]; [|rewrite sqrt_0 in D; lra].
  5: assert (u <> 0) by (intros ->; rewrite Rabs_R0 in D; tauto).
  all: auto_derive; try easy; try (field; lra).
  destruct (Rlt_dec 0 u); [rewrite sign_eq_1, Rabs_pos_eq|rewrite sign_eq_m1, Rabs_left]; try field; lra.
Qed.

Lemma extremes a c : Rmin a c = (a + c - Rabs (a - c)) / 2 /\ Rmax a c = (a + c + Rabs (a - c)) / 2.
Proof. unfold Rmin, Rmax, Rabs. destruct Rle_dec, Rcase_abs; lra. Qed.

Lemma positive_nearby (f : R -> R) s : continuous f s -> 0 < f s -> locally s (fun s => 0 < f s).
Proof. intros C P. apply (C (fun a => 0 < a)), open_gt, P. Qed.

Lemma binary_derive w op a c (f g : R -> R) s df dg :
  f s = eval w a -> g s = eval w c -> is_derive f s df -> is_derive g s dg ->
  binary_domain op (f s) (g s) -> defined w (fst (binary_slopes op a c)) \/ defined w (snd (binary_slopes op a c)) ->
  is_derive (fun s => binary_value op (f s) (g s)) s
    (eval w (fst (binary_slopes op a c)) * df + eval w (snd (binary_slopes op a c)) * dg).
Proof.
  intros Ea Ec F G Domain D. assert (ex_derive f s) as Xf by now exists df. assert (ex_derive g s) by now exists dg.
  apply is_derive_unique in F, G. change (Derive (fun s => f s) s = df) in F. change (Derive (fun s => g s) s = dg) in G.
  destruct op; cbn -[fold_binary] in Domain, D |- *; rewrite ?eval_fold_binary; cbn [eval binary_value];
    change (number 1) with 1; rewrite <- ?Ea, <- ?Ec in *.
  5,6: assert (f s - g s <> 0) by (intros E; rewrite E, Rabs_R0 in D; tauto);
    (eapply is_derive_ext; [intros t; symmetry; apply extremes|]); auto_derive; [tauto|]; rewrite F, G; fold (f s - g s);
    destruct (Rlt_dec 0 (f s - g s)); [rewrite sign_eq_1, Rabs_pos_eq|rewrite sign_eq_m1, Rabs_left]; try field; lra.
  5: { assert (P : 0 < f s) by (destruct D as [D|D]; [assert (f s <> 0) by tauto; lra|tauto]).
       apply (is_derive_ext_loc (fun s => exp (g s * ln (f s)))).
       - generalize (positive_nearby f s (ex_derive_continuous _ _ Xf) P). apply filter_imp. intros t ?. now rewrite power_positive.
       - auto_derive; [tauto|]. rewrite F, G, !power_positive by easy. unfold Rminus. rewrite Rpower_plus, Rpower_Ropp, Rpower_1 by easy.
         unfold Rpower. field. lra. }
  all: auto_derive; [tauto|]; rewrite ?F, ?G; now field.
Qed.

(** ** Along a line *)

Definition line (w d : point) s : point := fun i => w i + s * d i.

Section Line.
  Variables (w d : point) (m : nat).
  Hypothesis at_rest : forall i, (m <= i)%nat -> d i = 0.

  Definition moves t := exists i, d i <> 0 /\ mentions i t = true.

  Lemma constant_on_line t s s' : ~ moves t -> eval (line w d s) t = eval (line w d s') t.
  Proof.
    intros Still. apply agree. intros i M. unfold line. destruct (Req_dec (d i) 0) as [->|]; [ring|]. destruct Still. now exists i.
  Qed.

  Definition slope_at s t := sum m (fun i => eval (line w d s) (derivative i t) * d i).
  Definition smooth_at s t := forall i, d i <> 0 -> defined (line w d s) (derivative i t).

  Lemma derive_still s t : ~ moves t -> is_derive (fun s => eval (line w d s) t) s (slope_at s t).
  Proof.
    intros Still. unfold slope_at. rewrite sum_zero.
    - apply (is_derive_ext (fun _ => eval (line w d s) t)); [intros; now apply constant_on_line|now auto_derive].
    - intros i _. destruct (Req_dec (d i) 0) as [->|]; [ring|]. rewrite derivative_unmentioned; [cbn; ring|].
      apply not_true_is_false. intros M. apply Still. now exists i.
  Qed.

  Theorem chain_rule s t : defined (line w d s) t -> smooth_at s t -> is_derive (fun s => eval (line w d s) t) s (slope_at s t).
  Proof.
    induction t as [c|j|op a IH|op a IHa c IHc]; intros D Smooth;
      (match goal with |- is_derive _ _ (slope_at s ?t) =>
         destruct (Classical_Prop.classic (moves t)) as [(i & Di & M)|]; [|now apply derive_still] end).
    - easy.
    - apply Nat.eqb_eq in M as ->. unfold slope_at. rewrite (sum_single _ _ j).
      + simpl. rewrite Nat.eqb_refl. unfold line. auto_derive; [easy|cbn; ring].
      + destruct (le_lt_dec m j); [destruct Di|]; auto.
      + intros i Other%Nat.eqb_neq. simpl. rewrite Other. cbn. ring.
    - destruct D as [D Domain]. simpl in M. eapply with_slope.
      + apply (is_derive_comp (unary_value op) (fun s => eval (line w d s) a)).
        * apply unary_derive; [easy|]. specialize (Smooth i Di). simpl in Smooth. now rewrite M, defined_product in Smooth.
        * apply IH; [easy|]. intros j Dj%Smooth. simpl in Dj.
          destruct (mentions j a) eqn:E; [now apply defined_product in Dj|now rewrite derivative_unmentioned].
      + symmetry. etransitivity; [|apply Rmult_comm]. apply sum_multiple. intros j _. simpl.
        destruct (mentions j a) eqn:E; [rewrite eval_product|rewrite derivative_unmentioned by easy; cbn]; ring.
    - destruct D as (Da & Dc & Domain).
      assert (Parts : smooth_at s a /\ smooth_at s c).
      { split; intros j Dj%Smooth; simpl in Dj; pose proof (derivative_unmentioned j a) as A; pose proof (derivative_unmentioned j c) as C;
          destruct (mentions j a), (mentions j c); rewrite ?A, ?C by easy; simpl in Dj; rewrite ?defined_product in Dj; simpl; tauto. }
      eapply with_slope.
      + apply (binary_derive (line w d s) op a c (fun s => eval (line w d s) a) (fun s => eval (line w d s) c));
          [easy|easy|now apply IHa|now apply IHc|easy|].
        specialize (Smooth i Di). simpl in M, Smooth.
        destruct (mentions i a), (mentions i c); try easy; simpl in Smooth; rewrite ?defined_product in Smooth; tauto.
      + symmetry. apply sum_combine. intros j _. simpl.
        pose proof (derivative_unmentioned j a) as A. pose proof (derivative_unmentioned j c) as C.
        destruct (mentions j a), (mentions j c); rewrite ?A, ?C by easy; cbn [eval binary_value]; rewrite ?eval_product;
          change (number 0) with 0; ring.
  Qed.

  (** At an end of the line a formula need have no derivative, as a root has none at 0. *)
  Fixpoint jumps i t :=
    match t with
    | Un op a => if unary_eq_dec op Ceil then mentions i a else jumps i a
    | Bin _ a c => jumps i a || jumps i c
    | _ => false
    end.

  Lemma power_continuous (f g : R -> R) s : continuous f s -> continuous g s -> binary_domain Power (f s) (g s) ->
    continuous (fun s => power (f s) (g s)) s.
  Proof.
    intros F G [[P|Z] Domain].
    - apply (continuous_ext_loc _ (fun s => exp (g s * ln (f s)))).
      + generalize (positive_nearby f s F P). apply filter_imp. intros t ?. now rewrite power_positive.
      + apply continuous_exp_comp, (continuous_mult g); [easy|]. now apply (continuous_comp f ln), continuous_ln.
    - apply filterlim_locally. intros e. set (floor := g s / 2). assert (0 < floor) by (unfold floor; lra).
      set (small := Rmin 0 (ln e / floor)).
      assert (Near : locally s (fun t => f t < exp small /\ floor < g t)).
      { apply filter_and; [apply (F (fun a => a < exp small)), open_lt|apply (G (fun a => floor < a)), open_gt];
          [rewrite <- Z; apply exp_pos|unfold floor; lra]. }
      revert Near. apply filter_imp. intros t [Ft Gt]. change (Rabs (power (f t) (g t) - power (f s) (g s)) < e).
      rewrite <- Z, power_zero, Rminus_0_r. unfold power. destruct Rlt_dec as [P|]; [|rewrite Rabs_R0; apply e].
      rewrite Rabs_pos_eq, <- (exp_ln e) by (apply e || left; apply exp_pos). apply exp_increasing.
      apply (ln_increasing _ _ P) in Ft. rewrite ln_exp in Ft. apply Rmin_Rgt_l in Ft as [? Ft].
      apply Rlt_div_r in Ft; [nra|easy].
  Qed.

  Theorem line_continuous s t : defined (line w d s) t -> (forall i, d i <> 0 -> jumps i t = false) ->
    continuous (fun s => eval (line w d s) t) s.
  Proof.
    induction t as [c|j|op a IH|op a IHa c IHc]; intros D Steady.
    - apply continuous_const.
    - apply (ex_derive_continuous (fun s => w j + s * d j)). now auto_derive.
    - destruct D as [D Domain]. simpl in Steady. destruct (unary_eq_dec op Ceil).
      + apply (continuous_ext (fun _ => eval (line w d s) (Un op a))); [|apply continuous_const].
        intros t. apply constant_on_line. intros (i & Di%Steady & M). simpl in M. congruence.
      + apply (continuous_comp (fun s => eval (line w d s) a) (unary_value op)); [now apply IH|].
        destruct op; try easy; unfold unary_value; try apply continuous_const.
        2: apply continuous_sqrt. 4: apply continuous_Rabs.
        all: apply (ex_derive_continuous (V := R_NormedModule)).
        1-7: now auto_derive. eexists. apply whole_power_derive. destruct z; auto; lia.
    - destruct D as (Da & Dc & Domain).
      assert (A : continuous (fun s => eval (line w d s) a) s) by (apply IHa; [easy|]; now intros i [? ?]%Steady%orb_false_elim).
      assert (C : continuous (fun s => eval (line w d s) c) s) by (apply IHc; [easy|]; now intros i [? ?]%Steady%orb_false_elim).
      pose proof (continuous_Rabs_comp _ _ (continuous_minus _ _ _ A C)) as Distance.
      pose proof (continuous_plus _ _ _ A C) as Total.
      destruct op; cbn [eval binary_value].
      + exact Total.
      + exact (continuous_minus _ _ _ A C).
      + exact (continuous_mult _ _ _ A C).
      + exact (continuous_mult _ _ _ A (continuous_Rinv_comp _ _ C Domain)).
      + eapply continuous_ext; [intros t; symmetry; apply extremes|].
        exact (continuous_mult _ _ _ (continuous_minus _ _ _ Total Distance) (continuous_const (/ 2) _)).
      + eapply continuous_ext; [intros t; symmetry; apply extremes|].
        exact (continuous_mult _ _ _ (continuous_plus _ _ _ Total Distance) (continuous_const (/ 2) _)).
      + now apply power_continuous.
      + exact A.
  Qed.

  Lemma mean_value_open t :
    (forall s, 0 <= s <= 1 -> continuous (fun s => eval (line w d s) t) s) ->
    (forall s, 0 < s < 1 -> defined (line w d s) t /\ smooth_at s t) ->
    exists s, 0 < s < 1 /\ eval (line w d 1) t = eval w t + slope_at s t.
  Proof.
    intros C S. set (f := fun s => eval (line w d s) t).
    assert (D : forall s, 0 < s < 1 -> derivable_pt_lim f s (slope_at s t)) by (intros s [? ?]%S; now apply is_derive_Reals, chain_rule).
    destruct (MVT f id 0 1 (fun s H => exist _ _ (D s H)) (fun s _ => exist _ _ (derivable_pt_lim_id s))) as (s & H & E).
    - lra.
    - intros s H. now apply continuity_pt_filterlim, C.
    - intros s _. apply derivable_continuous_pt, derivable_pt_id.
    - exists s. split; [easy|]. replace (eval w t) with (f 0) by (apply agree; intros; unfold line; ring).
      unfold id in E. simpl in E. fold (f 1). lra.
  Qed.

  Theorem mean_value t : (forall s, 0 <= s <= 1 -> defined (line w d s) t /\ smooth_at s t) ->
    exists s, 0 < s < 1 /\ eval (line w d 1) t = eval w t + slope_at s t.
  Proof.
    intros S. apply mean_value_open; [|intros; apply S; lra].
    intros s [? ?]%S. apply (ex_derive_continuous (fun s => eval (line w d s) t)). eexists. now apply chain_rule.
  Qed.
End Line.

(** ** In one variable *)

Definition update (w : point) i a : point := fun j => if Nat.eqb j i then a else w j.

Lemma line_update w i a step s t :
  eval (line (update w i a) (update (fun _ => 0) i step) s) t = eval (update w i (a + s * step)) t /\
  (defined (line (update w i a) (update (fun _ => 0) i step) s) t <-> defined (update w i (a + s * step)) t).
Proof. apply agree. intros j _. unfold line, update. destruct Nat.eqb; ring. Qed.

Lemma one_direction i step j : update (fun _ => 0) i step j <> 0 -> j = i.
Proof. unfold update. now destruct (Nat.eqb_spec j i). Qed.

Lemma one_direction_rests i step j : (S i <= j)%nat -> update (fun _ => 0) i step j = 0.
Proof. unfold update. destruct (Nat.eqb_spec j i); [lia|easy]. Qed.

Lemma slope_in_one w i a step s t :
  slope_at (update w i a) (update (fun _ => 0) i step) (S i) s t = eval (update w i (a + s * step)) (derivative i t) * step.
Proof.
  unfold slope_at. rewrite (sum_single _ _ i), (proj1 (line_update _ _ _ _ _ _)); [| lia |].
  - unfold update at 2. now rewrite Nat.eqb_refl.
  - intros j Other%Nat.eqb_neq. unfold update at 3. rewrite Other. ring.
Qed.

Theorem mean_value_in_one w i a step t : jumps i t = false ->
  (forall s, 0 <= s <= 1 -> defined (update w i (a + s * step)) t) ->
  (forall s, 0 < s < 1 -> defined (update w i (a + s * step)) (derivative i t)) ->
  exists s, 0 < s < 1 /\
    eval (update w i (a + 1 * step)) t = eval (update w i a) t + eval (update w i (a + s * step)) (derivative i t) * step.
Proof.
  intros Steady D Slope.
  destruct (mean_value_open (update w i a) _ _ (one_direction_rests i step) t) as (s & S & E).
  - intros s S. apply line_continuous; [now apply line_update, D|now intros j ->%one_direction].
  - intros s S. split; [apply line_update, D; lra|]. intros j ->%one_direction. now apply line_update, Slope.
  - exists s. now rewrite slope_in_one, (proj1 (line_update _ _ _ _ _ _)) in E.
Qed.

Theorem derivative_correct w i t : defined w t -> defined w (derivative i t) ->
  derivable_pt_lim (fun a => eval (update w i a) t) (w i) (eval w (derivative i t)).
Proof.
  intros D Slope. apply is_derive_Reals.
  assert (Same : forall u, eval (update w i (0 + w i * 1)) u = eval w u /\ (defined (update w i (0 + w i * 1)) u <-> defined w u)).
  { intros u. apply agree. intros j _. unfold update. destruct (Nat.eqb_spec j i) as [->|]; ring. }
  eapply is_derive_ext, with_slope; [|apply (chain_rule (update w i 0) _ _ (one_direction_rests i 1) (w i) t)|].
  - intros a. cbv beta. now rewrite (proj1 (line_update _ _ _ _ _ _)), Rmult_1_r, Rplus_0_l.
  - now apply line_update, Same.
  - intros j ->%one_direction. now apply line_update, Same.
  - now rewrite slope_in_one, (proj1 (Same _)), Rmult_1_r.
Qed.
